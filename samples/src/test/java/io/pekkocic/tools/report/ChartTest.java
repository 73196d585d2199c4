package io.pekkocic.tools.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.stream.DoubleStream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class ChartTest {
  private static double heightOfBar(Chart chart, String hint) throws XPathExpressionException {
    var svg = new InputSource(new StringReader(chart.toSvg()));
    return Double.parseDouble(
        XPathFactory.newInstance().newXPath().evaluate("/*/*[*='" + hint + "']/@height", svg));
  }

  @Test
  void barsAreInProportionAndNamesStayText() throws XPathExpressionException {
    Chart chart = Chart.bars("A & B", "%").add("<a>", "x", 1_500_000).add("b", "x", 500_000);

    assertThat(heightOfBar(chart, "<a>, x: 1.5M"))
        .isCloseTo(3 * heightOfBar(chart, "b, x: 500k"), within(0.5));
  }

  @Test
  void axesEndAtRoundNumbers() {
    assertThat(Axis.linear(DoubleStream.of(0.3, 4.47).summaryStatistics()).ticks())
        .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
    assertThat(Axis.logarithmic(DoubleStream.of(100, 3500).summaryStatistics()).ticks())
        .containsExactly(10.0, 100.0, 1000.0, 10_000.0);
  }

  @Test
  void survivesMissingAndZeroValues() {
    Chart zeros = Chart.lines("t", "v").add("a", "x", 0).add("a", "y", Double.NaN);

    assertThat(zeros.toSvg()).contains("a, x: 0").doesNotContain("NaN", "Infinity");
    assertThat(zeros.logarithmic().toSvg()).doesNotContain("NaN", "Infinity");
    assertThat(Chart.bars("t", "v").toSvg()).doesNotContain("NaN", "Infinity");
  }
}
