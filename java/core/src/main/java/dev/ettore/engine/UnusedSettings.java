package dev.ettore.engine;

import dev.ettore.problem.Expansion;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Warnings of the settings that a task was given and has no use for. */
public final class UnusedSettings {
    private static final Settings DEFAULTS = Settings.at(0);

    private UnusedSettings() {}

    /** The keys that differ from their defaults, of those that some task has no use for. */
    private static Set<String> given(Settings settings) {
        Set<String> keys = new LinkedHashSet<>();
        if (settings.method() != DEFAULTS.method()) keys.add("method");
        if (settings.expansion() != DEFAULTS.expansion()) keys.add("expansion");
        if (settings.order().isPresent()) keys.add("order");
        if (settings.samples().isPresent()) keys.add("samples");
        if (settings.seed() != DEFAULTS.seed()) keys.add("seed");
        if (settings.realizations() > 1) keys.add("realizations");
        if (!settings.couplings().isEmpty()) keys.add("couplings");
        if (settings.resummed()) keys.add("resum");
        if (settings.certified()) keys.add("certified");
        if (settings.delta() != DEFAULTS.delta()) keys.add("delta");
        if (settings.maxMebibytes() != DEFAULTS.maxMebibytes()) keys.add("max_mebibytes");
        return keys;
    }

    private static Stream<String> unused(Settings settings, String where, String... keys) {
        return given(settings).stream().filter(List.of(keys)::contains).map(key -> key + " has no effect " + where);
    }

    static List<String> ofRun(Settings settings) {
        Method method = settings.certified() ? Method.MONOMIAL : settings.method();
        String withMethod = "with the method " + method.name().toLowerCase(Locale.ROOT);
        List<Stream<String>> warnings = new ArrayList<>();
        if (!Engine.isSampled(settings))
            warnings.add(unused(settings, withMethod, "expansion", "order", "samples", "seed", "resum"));
        if (method != Method.PROPAGATION) warnings.add(unused(settings, withMethod, "max_mebibytes"));
        if (!settings.certified()) warnings.add(unused(settings, "unless the run is certified", "delta"));
        else warnings.add(unused(settings, "in a certified run", "resum"));
        if (!Engine.isSampled(settings))
            return warnings.stream().flatMap(some -> some).toList();
        if (settings.realizations() > 1) warnings.add(unused(settings, "on an average over realizations", "resum"));
        if (!settings.couplings().isEmpty()) warnings.add(unused(settings, "in a sweep of couplings", "expansion"));
        else if (method == Method.MONOMIAL && settings.expansion() != Expansion.PLAIN)
            warnings.add(unused(settings, withMethod, "expansion"));
        return warnings.stream().flatMap(some -> some).toList();
    }

    public static List<String> ofCertificates(Settings settings) {
        Settings plain = settings.expansion() == Expansion.PLAIN ? settings.withExpansion(Expansion.AUTO) : settings;
        return unused(
                        plain,
                        "on certificates",
                        "method",
                        "expansion",
                        "order",
                        "samples",
                        "seed",
                        "realizations",
                        "couplings",
                        "resum",
                        "max_mebibytes")
                .toList();
    }

    public static List<String> ofEvolvedOperators(Settings settings) {
        return unused(
                        settings,
                        "on an evolved operator",
                        "method",
                        "expansion",
                        "samples",
                        "seed",
                        "realizations",
                        "couplings",
                        "resum",
                        "certified",
                        "delta")
                .toList();
    }
}
