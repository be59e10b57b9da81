package dev.ettore.engine;

import dev.ettore.method.Solver;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** Warnings of the settings that a task was given and has no use for. */
public final class UnusedSettings {
    private static final Settings DEFAULTS = Settings.at(0);

    private UnusedSettings() {}

    /** The keys that differ from their defaults, of those that some task has no use for. */
    private static Set<String> given(Settings settings) {
        Set<String> keys = new LinkedHashSet<>();
        if (settings.method() != DEFAULTS.method()) keys.add(Keys.METHOD);
        if (settings.expansion() != DEFAULTS.expansion()) keys.add(Keys.EXPANSION);
        if (settings.order().isPresent()) keys.add(Keys.ORDER);
        if (settings.samples().isPresent()) keys.add(Keys.SAMPLES);
        if (settings.seed() != DEFAULTS.seed()) keys.add(Keys.SEED);
        if (settings.realizations() > 1) keys.add(Keys.REALIZATIONS);
        if (!settings.couplings().isEmpty()) keys.add(Keys.COUPLINGS);
        if (settings.resummed()) keys.add(Keys.RESUM);
        if (settings.certified()) keys.add(Keys.CERTIFIED);
        if (settings.delta() != DEFAULTS.delta()) keys.add(Keys.DELTA);
        if (settings.maxMebibytes() != DEFAULTS.maxMebibytes()) keys.add(Keys.MAX_MEBIBYTES);
        return keys;
    }

    private static List<String> unused(Settings settings, String where, Predicate<String> isUnused) {
        return given(settings).stream()
                .filter(isUnused)
                .map(key -> Keys.bare(key) + " has no effect " + where)
                .toList();
    }

    private static Predicate<String> allBut(String... keys) {
        return Predicate.not(List.of(keys)::contains);
    }

    static List<String> ofRun(Settings settings, Solver solver) {
        Method method = settings.certified() ? Method.MONOMIAL : settings.method();
        Set<String> used = solver.settingsUsed(settings);
        Predicate<String> isUnread = allBut(Keys.METHOD, Keys.REALIZATIONS, Keys.COUPLINGS, Keys.CERTIFIED, Keys.DELTA)
                .and(key -> !used.contains(key));
        List<String> warnings = new ArrayList<>();
        warnings.addAll(unused(settings, "with the method " + method.name().toLowerCase(Locale.ROOT), isUnread));
        if (settings.certified()) warnings.addAll(unused(settings, "in a certified run", Keys.RESUM::equals));
        else warnings.addAll(unused(settings, "unless the run is certified", Keys.DELTA::equals));
        if (used.contains(Keys.RESUM) && settings.realizations() > 1)
            warnings.addAll(unused(settings, "on an average over realizations", Keys.RESUM::equals));
        if (used.contains(Keys.EXPANSION) && !settings.couplings().isEmpty())
            warnings.addAll(unused(settings, "in a sweep of couplings", Keys.EXPANSION::equals));
        return warnings;
    }

    public static List<String> ofCertificates(Settings settings) {
        Settings plain = settings.expansion() == Expansion.PLAIN ? settings.withExpansion(Expansion.AUTO) : settings;
        return unused(plain, "on certificates", allBut(Keys.CERTIFIED, Keys.DELTA));
    }

    public static List<String> ofEvolvedOperators(Settings settings) {
        return unused(settings, "on an evolved operator", allBut(Keys.ORDER, Keys.MAX_MEBIBYTES));
    }
}
