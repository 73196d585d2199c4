package io.pekkocic.tools.bank;

import java.util.List;

/** An account's whole state: its balance, and how many transfers it has received. */
public record Statement(long balance, long received) {
  static final Statement OPENING = new Statement(Terms.OPENING_BALANCE, 0);

  static List<Long> balances(List<Statement> statements) {
    return statements.stream().map(Statement::balance).toList();
  }

  static long transfers(List<Statement> statements) {
    return statements.stream().mapToLong(Statement::received).sum();
  }

  Statement credit(Transfer transfer) {
    return new Statement(balance + transfer.amount(), received + 1);
  }

  Statement debit(Transfer transfer) {
    return new Statement(balance - transfer.amount(), received);
  }
}
