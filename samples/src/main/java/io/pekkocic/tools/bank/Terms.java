package io.pekkocic.tools.bank;

import java.util.Arrays;
import java.util.List;

/**
 * What decides a bank's final balances: each account starts one chain of {@code hops} transfers.
 */
public record Terms(int accounts, long hops, long seed) {
  /** What each account holds at first. */
  public static final long OPENING_BALANCE = 1_000;

  private static final int MAX_ACCOUNTS = 100_000;
  private static final long MAX_HOPS = 1_000_000_000_000L;

  /** Refuses a bank that cannot run. */
  public Terms {
    if (accounts < 2 || accounts > MAX_ACCOUNTS) {
      throw new IllegalArgumentException(
          "--accounts must be from 2 to " + MAX_ACCOUNTS + ", not " + accounts + ".");
    }
    if (hops < 0 || hops > MAX_HOPS) {
      throw new IllegalArgumentException(
          "--hops must be from 0 to " + MAX_HOPS + ", not " + hops + ".");
    }
  }

  /** Returns how many transfers there are in the bank's life. */
  public long transfers() {
    return accounts * hops;
  }

  /** Returns the start of an account's chain. */
  public Transfer origin(int account) {
    return Transfer.origin(account, hops, seed);
  }

  /** Works out the final balances with no actors: one chain after another, on this thread. */
  public List<Long> expectedBalances() {
    long[] balances = new long[accounts];
    Arrays.fill(balances, OPENING_BALANCE);
    for (int account = 0; account < accounts; account++) {
      Transfer transfer = origin(account);
      while (transfer.hasNext()) {
        int payer = transfer.to();
        transfer = transfer.next(accounts);
        balances[payer] -= transfer.amount();
        balances[transfer.to()] += transfer.amount();
      }
    }
    return Arrays.stream(balances).boxed().toList();
  }

  String asArguments() {
    return "--accounts " + accounts + " --hops " + hops + " --seed " + seed;
  }
}
