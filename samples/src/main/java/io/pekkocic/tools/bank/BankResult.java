package io.pekkocic.tools.bank;

import java.util.List;

/**
 * How a bank ended. The counts after {@code transfers} are those of the last run alone.
 *
 * @param transfers transfers received in the bank's whole life
 * @param resumedAt transfers already received in the restored state
 * @param replayed messages in transit across the restored line, which were delivered again
 * @param basic checkpoints that accounts took at their own pace
 * @param forced checkpoints that the protocol forced
 */
public record BankResult(
    List<Long> balances,
    long transfers,
    long resumedAt,
    long replayed,
    long rollbacks,
    long basic,
    long forced) {

  /** Returns the money in all accounts together. */
  public long money() {
    return balances.stream().mapToLong(Long::longValue).sum();
  }
}
