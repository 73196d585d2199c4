package io.pekkocic.tools.bench.workload;

/** The input of {@code keyed}: records numbered from 1, each worth its number to a random key. */
public final class Records {
  private Records() {}

  /** Returns a record's random bits, by the mixing function of SplitMix64. */
  public static long random(long number) {
    long bits = number * 0x9e3779b97f4a7c15L;
    bits = (bits ^ bits >>> 30) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ bits >>> 27) * 0x94d049bb133111ebL;
    return bits ^ bits >>> 31;
  }

  /** Returns a record's key, from 0 to {@code keys - 1}. */
  public static int key(long number, int keys) {
    return (int) (((random(number) & 0xffffffffL) * keys) >>> 32);
  }

  /** Returns what each key holds when the first {@code count} records have taken effect once. */
  public static long[] sums(long count, int keys) {
    long[] sums = new long[keys];
    for (long number = 1; number <= count; number++) {
      sums[key(number, keys)] += number;
    }
    return sums;
  }

  /** Returns the total of {@link #sums}, which wraps as they do. */
  static long total(long count) {
    return count % 2 == 0 ? count / 2 * (count + 1) : (count + 1) / 2 * count;
  }
}
