package io.pekkocic.tools.bank;

import org.apache.pekko.actor.typed.RecipientRef;

/**
 * What accounts share: each other's addresses, and the work that a transfer costs. No balance
 * depends on anything that changes here.
 *
 * @param <M> the accounts' message type
 */
interface Branch<M> {
  Terms terms();

  RecipientRef<M> account(int number);

  /** Notes the state in which an account starts, or starts again after a rollback. */
  default void opened(int account, Statement statement) {}

  /** Does the work of a transfer that has just been credited. */
  void work(Transfer transfer, Statement statement);
}
