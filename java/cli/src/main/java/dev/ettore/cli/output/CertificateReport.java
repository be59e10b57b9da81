package dev.ettore.cli.output;

import static dev.ettore.cli.output.Columns.number;

import dev.ettore.Ettore;
import dev.ettore.problem.Settings;
import dev.ettore.result.Certificate;
import java.util.List;
import java.util.Map;

/** Certificates as text and as JSON. */
public final class CertificateReport {
    private static final Map<String, String> TITLES = Map.of(
            "frobenius", "Frobenius norm (paper)",
            "majorana", "Majorana 1-norm (paper)",
            "anderson", "Majorana 1-norm, localised",
            "sharp", "expectation (sharper bound)");

    private CertificateReport() {}

    public static String text(List<Certificate> certificates, Settings settings) {
        StringBuilder text = new StringBuilder();
        for (Certificate certificate : certificates) {
            Certificate.Constants c = certificate.constants();
            text.append(Columns.printable(certificate.observable()) + " at time " + number(certificate.time(), 8)
                    + ", for error " + number(settings.error(), 3) + " with failure probability "
                    + number(settings.delta(), 3) + "\n");
            text.append("degree " + c.degree() + ", range " + c.range() + ", dimension " + c.dimension() + ", C_D "
                    + number(c.ballConstant(), 3) + ", W_t " + number(c.growth(), 3) + ", lambda "
                    + number(c.coupling(), 3) + ", |lambda| q " + number(c.strength(), 3) + ", L(t) <= "
                    + number(c.columnNorm(), 3) + "\n");
            certificate
                    .localisationLength()
                    .ifPresent(length ->
                            text.append("localisation length about " + number(length, 2) + " cells (measured)\n"));
            Columns table = new Columns(List.of("convergence in", "verdict", "proved up to time", "order", "samples"));
            for (Certificate.Theorem theorem : certificate.theorems()) {
                table.add(List.of(
                        TITLES.getOrDefault(theorem.name(), theorem.name()),
                        theorem.proved()
                                ? "proved"
                                : "not proved: misses by a factor of " + number(theorem.parameter(), 3),
                        number(theorem.longestTime(), 3),
                        theorem.order().isPresent()
                                ? Integer.toString(theorem.order().getAsInt())
                                : "-",
                        number(theorem.samples().orElse(Double.NaN), 2)));
            }
            text.append(table).append('\n');
        }
        return text.toString().stripTrailing() + "\n";
    }

    public static String json(List<Certificate> certificates, Settings settings, List<String> warnings) {
        return Json.write(Json.object(
                "format",
                1,
                "version",
                Ettore.version(),
                "error",
                settings.error(),
                "delta",
                settings.delta(),
                "warnings",
                String.join("\n", warnings),
                "certificates",
                certificates.stream().map(CertificateReport::object).toList()));
    }

    private static Map<String, Object> object(Certificate certificate) {
        Certificate.Constants c = certificate.constants();
        return Json.object(
                "observable",
                certificate.observable(),
                "time",
                certificate.time(),
                "degree",
                c.degree(),
                "range",
                c.range(),
                "dimension",
                c.dimension(),
                "ball_constant",
                c.ballConstant(),
                "energy_unit",
                c.energyUnit(),
                "coupling",
                c.coupling(),
                "growth",
                c.growth(),
                "strength",
                c.strength(),
                "column_norm",
                c.columnNorm(),
                "localisation_length",
                certificate.localisationLength(),
                "theorems",
                certificate.theorems().stream()
                        .map(t -> Json.object(
                                "name",
                                t.name(),
                                "proved",
                                t.proved(),
                                "parameter",
                                t.parameter(),
                                "longest_time",
                                t.longestTime(),
                                "order",
                                t.order(),
                                "samples",
                                t.samples(),
                                "term_bounds",
                                t.termBounds(),
                                "remainder_bounds",
                                t.remainderBounds()))
                        .toList());
    }
}
