package io.pekkocic.tools.cli;

import io.pekkocic.tools.bank.BankResult;
import io.pekkocic.tools.bank.Terms;
import io.pekkocic.tools.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Sets how banks ended beside how they should have. */
final class BankReport {
  private static final int MAX_ACCOUNT_ROWS = 16;

  private final Terms terms;
  private final List<Long> expected;

  record Column(String heading, BankResult result) {}

  BankReport(Terms terms) {
    this.terms = terms;
    this.expected = terms.expectedBalances();
  }

  List<Long> expected() {
    return expected;
  }

  boolean isExact(BankResult result) {
    return result.balances().equals(expected) && result.transfers() == terms.transfers();
  }

  Table table(List<Column> columns) {
    List<String> headings = new ArrayList<>(List.of("", "expected"));
    columns.forEach(column -> headings.add(column.heading()));
    Table table = new Table(headings);
    for (int i = 0; i < Math.min(terms.accounts(), MAX_ACCOUNT_ROWS); i++) {
      int account = i;
      table.row(
          row("account " + i, expected.get(i), columns, result -> result.balances().get(account)));
    }
    String all = "all " + terms.accounts() + " accounts";
    return table
        .row(row(all, terms.accounts() * Terms.OPENING_BALANCE, columns, BankResult::money))
        .row(row("transfers", terms.transfers(), columns, BankResult::transfers));
  }

  String counts(BankResult result) {
    return String.format(
        Locale.ROOT,
        "Resumed at transfer %,d. Messages replayed: %,d. Rollbacks: %,d. Checkpoints: %,d basic, %,d forced.",
        result.resumedAt(),
        result.replayed(),
        result.rollbacks(),
        result.basic(),
        result.forced());
  }

  String verdict(BankResult result) {
    if (isExact(result)) {
      return "Every balance is exact.";
    }
    long wrong =
        IntStream.range(0, terms.accounts())
            .filter(account -> !result.balances().get(account).equals(expected.get(account)))
            .count();
    return String.format(
        Locale.ROOT,
        "%,d of %,d balances are wrong, the total is off by %+,d, and %,d of %,d transfers were made.",
        wrong,
        terms.accounts(),
        result.money() - terms.accounts() * Terms.OPENING_BALANCE,
        result.transfers(),
        terms.transfers());
  }

  private static Object[] row(
      String name, long expected, List<Column> columns, ToLongFunction<BankResult> value) {
    List<Object> cells = new ArrayList<>(List.of(name, expected));
    columns.forEach(column -> cells.add(value.applyAsLong(column.result())));
    return cells.toArray();
  }
}
