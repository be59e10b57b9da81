package dev.ettore.cli;

import dev.ettore.cli.output.ProgressBar;
import dev.ettore.cli.output.Report;
import dev.ettore.cli.output.ReportJson;
import dev.ettore.files.FileRun;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.text.JsonReader;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

/**
 * {@code ettore serve}: the engine of the Python client, which is the only one to speak to it. It ends with its standard input.
 *
 * <p>Each message, either way, is a list of named parts: their count, and then each one's name and content, each after its length in four bytes. A request has an {@code action}:
 *
 * <ul>
 *   <li>{@code run}, with {@code main}, the problem file's name, and any {@code file NAME} and {@code flag KEY};
 *   <li>{@code png} or {@code svg}, with a {@code result};
 *   <li>{@code cancel}, which stops the request before it and gets no answer.
 * </ul>
 *
 * The answers are any number of {@code progress}, and then a {@code result}, or a {@code failure} with its exit {@code status}.
 */
@Command(name = "serve", hidden = true)
final class ServeCommand implements Callable<Integer> {
    private record Request(Map<String, byte[]> parts, AtomicBoolean cancelled) {
        String text(String name) {
            return new String(parts.getOrDefault(name, new byte[0]), StandardCharsets.UTF_8);
        }

        <T> Map<String, T> named(String prefix, Function<String, T> value) {
            return parts.keySet().stream()
                    .filter(name -> name.startsWith(prefix))
                    .collect(Collectors.toMap(name -> name.substring(prefix.length()), value));
        }
    }

    private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    private final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(System.out));

    @Override
    public Integer call() throws InterruptedException {
        Thread.ofPlatform().daemon().name("ettore-requests").start(this::listen);
        while (true) {
            Request request = requests.take();
            try {
                send(Map.of("result", request.text("action").equals("run") ? run(request) : draw(request)));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                send(Map.of("failure", bytes(Main.sentence(e)), "status", bytes(Integer.toString(Main.status(e)))));
            }
        }
    }

    private void listen() {
        try (DataInputStream in = new DataInputStream(System.in)) {
            for (AtomicBoolean latest = new AtomicBoolean(); ; ) {
                Map<String, byte[]> parts = new HashMap<>();
                for (int left = in.readInt(); left > 0; left--)
                    parts.put(
                            new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8),
                            in.readNBytes(in.readInt()));
                Request request = new Request(parts, new AtomicBoolean());
                if (request.text("action").equals("cancel")) {
                    latest.set(true);
                } else {
                    latest = request.cancelled;
                    requests.add(request);
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError ended) {
            // Nobody is left to answer, however Python went.
            Runtime.getRuntime().halt(0);
        }
    }

    private byte[] run(Request request) throws IOException {
        ProblemFile file = ProblemFile.read(
                request.text("main"),
                request.named("file ", name -> Objects.requireNonNull(request.parts.get(name))),
                request.named("flag ", request::text),
                request.cancelled::get);
        try (ProgressBar bar = new ProgressBar(
                new PrintWriter(new Forwarder()), true, file.settings().maxSeconds(), request.cancelled::get)) {
            return bytes(ReportJson.write(
                    Report.of(file, new FileRun(file).watchedBy(bar).compute())));
        }
    }

    private static byte[] draw(Request request) throws IOException {
        ByteArrayOutputStream picture = new ByteArrayOutputStream();
        OutputOptions.draw(
                ReportJson.read(JsonReader.read("the result", request.text("result"))),
                request.text("action").equals("svg"),
                picture,
                _ -> {});
        return picture.toByteArray();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private void send(Map<String, byte[]> parts) {
        try {
            out.writeInt(parts.size());
            for (Map.Entry<String, byte[]> part : parts.entrySet()) {
                for (byte[] field : List.of(bytes(part.getKey()), part.getValue())) {
                    out.writeInt(field.length);
                    out.write(field);
                }
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends on what the progress bar draws. */
    private final class Forwarder extends StringWriter {
        @Override
        public void flush() {
            if (!getBuffer().isEmpty()) send(Map.of("progress", bytes(toString())));
            getBuffer().setLength(0);
        }
    }
}
