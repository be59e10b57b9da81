package dev.ettore.cli;

import dev.ettore.cli.output.Report;
import dev.ettore.cli.output.ReportCsv;
import dev.ettore.cli.output.ReportJson;
import dev.ettore.cli.output.ReportTable;
import dev.ettore.cli.plot.Figure;
import dev.ettore.files.InputException;
import dev.ettore.files.run.AtomicFile;
import dev.ettore.files.text.Text;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Where a result goes. */
final class OutputOptions {
    @Option(names = "--json", description = "Print JSON in place of the table.")
    private boolean json;

    @Option(names = "--csv", description = "Print CSV in place of the table.")
    private boolean csv;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Also write the result to a .json or .csv file.")
    private List<Path> outputs = new ArrayList<>();

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the result in a .svg or .png file.")
    private List<Path> plots = new ArrayList<>();

    private static boolean endsIn(Path file, String ending) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
    }

    /** Refuses what would fail only after the run. */
    void check(List<Path> inputs) {
        if (json && csv) throw new InputException("--csv", "it cannot go with --json; write one of them with --output");
        for (Path file : outputs)
            if (!endsIn(file, ".json") && !endsIn(file, ".csv"))
                throw new InputException(file.toString(), "--output needs a name that ends in .json or .csv");
        for (Path file : plots)
            if (!endsIn(file, ".svg") && !endsIn(file, ".png"))
                throw new InputException(file.toString(), "--plot needs a name that ends in .svg or .png");
        Stream.concat(outputs.stream(), plots.stream()).forEach(file -> AtomicFile.requireWritable(file, inputs));
    }

    boolean wantsAny() {
        return json || csv || !outputs.isEmpty() || !plots.isEmpty();
    }

    /** Prints first, so that a file that cannot be written loses nothing. Returns the exit status. */
    int deliver(Report report, Console console) throws IOException {
        Result result = report.result();
        result.warnings().forEach(console::warn);
        if (json) ReportJson.write(report, console.out());
        else console.print(csv ? ReportCsv.write(report) : ReportTable.write(report));
        causes(result).forEach(cause -> console.note("not converged: " + cause));
        for (Path file : outputs)
            write(file, out -> {
                if (endsIn(file, ".json"))
                    ReportJson.write(report, new OutputStreamWriter(out, StandardCharsets.UTF_8));
                else out.write(ReportCsv.write(report).getBytes(StandardCharsets.UTF_8));
            });
        for (Path file : plots) write(file, out -> draw(report, endsIn(file, ".svg"), out, console::note));
        return result.converged() ? 0 : Main.NOT_CONVERGED;
    }

    /** Each once, whatever numbers it holds. The longest time is the hardest, so its cause comes first. */
    private static Collection<String> causes(Result result) {
        Map<String, String> byWords = new LinkedHashMap<>();
        result.estimates().stream()
                .filter(estimate -> !estimate.converged())
                .sorted(Comparator.comparingDouble(estimate -> -Math.abs(estimate.time())))
                .map(Estimate::reason)
                .distinct()
                .map(Reasons::cause)
                .forEach(cause -> byWords.putIfAbsent(cause.replaceAll("[\\d.]+", ""), cause));
        return byWords.values();
    }

    static void draw(Report report, boolean svg, OutputStream out, Consumer<String> notes) throws IOException {
        try {
            Figure figure = new Figure(report, notes);
            if (svg) figure.writeSvg(out);
            else figure.writePng(out);
        } catch (LinkageError | InternalError e) {
            throw new IOException("Java found no fonts to draw with; install fontconfig and a font", e);
        }
    }

    static void write(Path file, AtomicFile.Content content) throws IOException {
        try {
            try {
                AtomicFile.write(file, content);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        } catch (IOException e) {
            throw new IOException(file + ": it could not be written (" + Text.describe(e) + ")", e);
        }
    }
}
