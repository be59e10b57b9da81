package dev.ettore.lattice.majorana;

/** An open-addressed index from hashes to positions. Its owner holds the keys, and compares them. */
public final class HashIndex {
    /** At most two thirds full, where linear probing takes about two probes to find a key. */
    private static final double SLOTS_PER_KEY = 1.5;

    /** One more than a position, below some bits of its hash that spare most comparisons; 0 is empty. */
    private final int[] slots;

    private final int positionMask;

    public HashIndex(int capacity) {
        slots = new int[(int) (capacity * SLOTS_PER_KEY)];
        positionMask = 2 * Integer.highestOneBit(capacity) - 1;
    }

    /** Takes one more word of a key into its hash, which starts at 0. */
    public static long stir(long hash, long word) {
        long x = (hash + word) * 0x9E3779B97F4A7C15L;
        return x ^ (x >>> 29);
    }

    public long bytes() {
        return (long) Integer.BYTES * slots.length;
    }

    /** The first slot to look in. A search goes on through {@link #next} until a slot is empty. */
    public int home(long hash) {
        return (int) ((((hash * 0xD6E8FEB86659FD93L) >>> 32) * slots.length) >>> 32);
    }

    public int next(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    /** Negative in an empty slot. */
    public int position(int slot) {
        return (slots[slot] & positionMask) - 1;
    }

    /** Whether the slot's key may have this hash. */
    public boolean agrees(int slot, long hash) {
        return ((slots[slot] ^ (int) hash) & ~positionMask) == 0;
    }

    /** Adds a key that is not there yet. */
    public void add(long hash, int position) {
        int slot = home(hash);
        while (slots[slot] != 0) slot = next(slot);
        slots[slot] = ((int) hash & ~positionMask) | (position + 1);
    }
}
