package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Names the formats that people keep matrices in and that are not read, with the way to one that is. */
final class ForeignFormats {
    private static final String READ =
            "the formats that are read are .npy, .npz, .mat (-v6 or -v7), Matrix Market and text";
    private static final String RESAVE = "save the matrix with save('h.mat', 'h', '-v7')";
    private static final String EXPORT = "save the matrix in another format";
    private static final String UNPACK = "unpack it first";
    private static final int HEAD_BYTES = 2048;

    /** {@code start} matches the first bytes, one character for each. */
    private record Format(String start, String name, String cure) {}

    private static final List<Format> FORMATS = List.of(
            new Format("MATLAB 7\\.3 MAT-file", "MATLAB's format v7.3, which is HDF5", RESAVE),
            new Format("HDF5-based Julia Data Format|Julia data file", "Julia's JLD format", EXPORT),
            new Format("(?:.{512}|.{1024})?\\x89HDF\\r\\n", "an HDF5 file", EXPORT),
            // Five integers: the type, the rows, the columns, whether it is complex, and the length of its name.
            new Format(
                    "[\\x00-\\x34]\\x00{3}(?:...\\x00){2}[\\x00\\x01]\\x00{3}[\\x02-\\x40]\\x00{3}[A-Za-z]"
                            + "|\\x00\\x00[\\x03\\x04].(?:\\x00...){2}\\x00{3}[\\x00\\x01]\\x00{3}[\\x02-\\x40][A-Za-z]",
                    "MATLAB's format v4", RESAVE),
            new Format("Octave-1-[LB]", "Octave's binary format", RESAVE),
            new Format(
                    "# Created by Octave.*?\\n# type: (?:float )?(?:complex|sparse|diagonal|permutation)",
                    "Octave's text format for a complex, sparse or diagonal matrix",
                    RESAVE),
            new Format("CDF[\\x01\\x02\\x05]", "a NetCDF file", EXPORT),
            new Format("\\x80[\\x02-\\x05]", "a Python pickle", "save the matrix with numpy.save"),
            new Format("PAR1\\x15|ARROW1\\x00", "a Parquet or Arrow table", "save it as CSV"),
            new Format("\\xd0\\xcf\\x11\\xe0", "an Excel workbook", "save it as CSV"),
            new Format("\\x1f\\x8b", "a gzip archive", UNPACK),
            new Format("BZh\\d1AY&SY", "a bzip2 archive", UNPACK),
            new Format("\\xfd7zXZ", "an xz archive", UNPACK),
            new Format("\\x28\\xb5\\x2f\\xfd", "a Zstandard archive", UNPACK));

    private ForeignFormats() {}

    static void refuse(String file, byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1);
        for (Format format : FORMATS) {
            if (Pattern.compile(format.start, Pattern.DOTALL).matcher(head).lookingAt())
                throw refusal(file, "this is " + format.name + "; " + format.cure);
        }
    }

    static InputException refusal(String file, String reason) {
        return new InputException(file, reason + "; " + READ);
    }
}
