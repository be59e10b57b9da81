/** Problem files, other tools' files, and checkpoints. Start at {@link dev.ettore.files.ProblemFile}. */
@org.jspecify.annotations.NullMarked
module dev.ettore.files {
    requires transitive dev.ettore;
    requires com.fasterxml.jackson.core;
    requires hipparchus.core;
    requires org.apache.commons.csv;
    requires org.apache.commons.text;
    requires org.tomlj;
    requires us.hebi.matlab.mat.mfl.core;

    exports dev.ettore.files;
}
