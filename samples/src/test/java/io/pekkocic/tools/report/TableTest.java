package io.pekkocic.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
  @Test
  void alignsTextLeftAndNumbersRight() {
    Table table =
        new Table("name", "count", "ratio")
            .row("口座", 1_234_567L, 0.5)
            .row("a\nb", -3, Table.rounded(1234.56, 1));

    assertThat(table.toText())
        .isEqualTo(
            """
            name        count    ratio
            ──────  ─────────  ───────
            口座    1,234,567     0.50
            a\\x0ab         -3  1,234.6
            """);
  }

  @Test
  void csvKeepsTextAsTextAndNumbersAsNumbers() {
    Table table = new Table("name", "n").row("say \"a,b\"", -1234).row("=1+1", 1.25e7);

    assertThat(table.toCsv()).isEqualTo("name,n\n\"say \"\"a,b\"\"\",-1234\n'=1+1,12500000\n");
  }
}
