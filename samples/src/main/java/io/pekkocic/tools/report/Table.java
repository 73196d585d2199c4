package io.pekkocic.tools.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Rows under headings, as aligned text or as CSV. A column with a {@link Number} in it is aligned
 * to the right. In text, whole numbers are grouped by thousands and doubles have two decimals.
 */
public final class Table {
  private static final Pattern FORMULA = Pattern.compile("^[=+\\-@\\t\\r].");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",\\r\\n]");
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final Pattern COMBINING = Pattern.compile("[\\p{Mn}\\p{Me}\\p{Cf}]");
  private static final Pattern WIDE =
      Pattern.compile(
          "[\\p{IsHan}\\p{IsHangul}\\u3000-\\u30ff\\uff01-\\uff60\\x{1f300}-\\x{1faff}]");

  private final List<String> headings;
  private final List<List<Object>> rows = new ArrayList<>();

  /** Starts a table with no rows. */
  public Table(String... headings) {
    this(List.of(headings));
  }

  /** Starts a table with no rows. */
  public Table(List<String> headings) {
    this.headings = List.copyOf(headings);
  }

  /** Adds a row with one cell for each heading. */
  public Table row(Object... cells) {
    if (cells.length != headings.size()) {
      throw new IllegalStateException(cells.length + " cells under the headings " + headings);
    }
    rows.add(List.of(cells));
    return this;
  }

  /** Returns a number that shows exactly so many decimals, in text and in CSV. */
  public static Number rounded(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return value;
    }
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
  }

  /** Returns the table for a terminal. */
  public String toText() {
    List<List<String>> columns =
        IntStream.range(0, headings.size()).mapToObj(this::alignedColumn).toList();
    return IntStream.range(0, rows.size() + 2)
        .mapToObj(line -> columns.stream().map(column -> column.get(line)).collect(joining("  ")))
        .map(line -> line.stripTrailing() + "\n")
        .collect(joining());
  }

  /** Returns the table as CSV, quoted as in RFC 4180. */
  public String toCsv() {
    return csvLine(headings) + rows.stream().map(Table::csvLine).collect(joining());
  }

  private List<String> alignedColumn(int column) {
    List<String> cells = new ArrayList<>();
    cells.add(text(headings.get(column)));
    rows.forEach(row -> cells.add(text(row.get(column))));
    int width = cells.stream().mapToInt(Table::width).max().orElse(0);
    cells.add(1, "─".repeat(width));
    boolean numeric = rows.stream().anyMatch(row -> row.get(column) instanceof Number);
    cells.replaceAll(
        cell -> {
          String padding = " ".repeat(width - width(cell));
          return numeric ? padding + cell : cell + padding;
        });
    return cells;
  }

  private static String text(Object cell) {
    if (cell instanceof Long || cell instanceof Integer) {
      return String.format(Locale.ROOT, "%,d", ((Number) cell).longValue());
    }
    if (cell instanceof Double number) {
      return String.format(Locale.ROOT, "%,.2f", number);
    }
    if (cell instanceof BigDecimal decimal) {
      return String.format(Locale.ROOT, "%,." + Math.max(0, decimal.scale()) + "f", decimal);
    }
    // A control character in a name must not steer the terminal.
    return CONTROL
        .matcher(cell.toString())
        .replaceAll(match -> String.format("\\\\x%02x", (int) match.group().charAt(0)));
  }

  private static int width(String cell) {
    long extra = WIDE.matcher(cell).results().count() - COMBINING.matcher(cell).results().count();
    return cell.codePointCount(0, cell.length()) + (int) extra;
  }

  private static String csvLine(List<?> cells) {
    return cells.stream().map(Table::csvCell).collect(joining(",", "", "\n"));
  }

  private static String csvCell(Object cell) {
    if (cell instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).toPlainString();
    }
    String text = cell.toString();
    if (!(cell instanceof Number) && FORMULA.matcher(text).find()) {
      text = "'" + text; // A spreadsheet would run it.
    }
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
