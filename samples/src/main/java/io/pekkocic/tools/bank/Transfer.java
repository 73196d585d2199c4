package io.pekkocic.tools.bank;

/**
 * One hop in a chain of payments. Each hop follows from the one before it alone, so the final
 * balances do not depend on the order in which chains run.
 *
 * @param to the account that is paid, and that pays the next hop
 * @param x the state of the chain's random number generator
 */
public record Transfer(int to, long amount, long x, long hopsLeft) {

  /** Returns the start of a chain: a hop of nothing, whose {@link #next} is the first payment. */
  public static Transfer origin(int account, long hops, long seed) {
    return new Transfer(account, 0, seed * 1_000_003 + account, hops);
  }

  /** Tells whether the chain goes on. */
  public boolean hasNext() {
    return hopsLeft > 0;
  }

  /** Returns the payment that this one's receiver makes, in a bank of so many accounts. */
  public Transfer next(int accounts) {
    long nextX = x * 6364136223846793005L + 1442695040888963407L;
    long random = nextX >>> 33;
    int payee = (int) ((to + 1 + random / 100 % (accounts - 1)) % accounts);
    return new Transfer(payee, 1 + random % 100, nextX, hopsLeft - 1);
  }
}
