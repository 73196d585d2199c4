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
  private static double lengthOfBar(BarChart chart, String hint) throws XPathExpressionException {
    var svg = new InputSource(new StringReader(chart.toSvg()));
    return Double.parseDouble(
        XPathFactory.newInstance().newXPath().evaluate("/*/*[*='" + hint + "']/@width", svg));
  }

  @Test
  void barsAreInProportionAndNamesStayText() throws XPathExpressionException {
    BarChart chart = new BarChart("A & B").add("x", "<a>", 1_500_000).add("y", "b", 500_000);

    assertThat(lengthOfBar(chart, "<a>, x")).isCloseTo(3 * lengthOfBar(chart, "b, y"), within(0.5));
    assertThat(lengthOfBar(chart.ownScales(), "b, y"))
        .isPositive()
        .isEqualTo(lengthOfBar(chart, "<a>, x"));
    assertThat(chart.toSvg()).contains(">1.5M<", ">500k<");
  }

  @Test
  void axesEndAtRoundNumbers() {
    assertThat(Axis.linear(DoubleStream.of(0.3, 4.47).summaryStatistics()).ticks())
        .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
    assertThat(Axis.logarithmic(DoubleStream.of(100, 3500).summaryStatistics()).ticks())
        .containsExactly(10.0, 100.0, 1000.0, 10_000.0);
  }

  @Test
  void sizesAndValuesAreSpacedByTheirLogarithms() {
    SizeChart chart = new SizeChart("t", "actors");
    chart.panel("<p>").logarithmic().add("a", 1000, 2e6).add("a", 10, 2e4).add("a", 100, 2e5);
    chart.panel("empty").add("a", 10, Double.NaN);

    assertThat(chart.toSvg())
        .contains("points='72.0,192.5 219.0,114.2 366.0,36.0'", "&lt;p&gt;")
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void survivesMissingAndZeroValues() {
    LineChart zeros = new LineChart("t", "v").add("a", "x", 0).add("a", "y", Double.NaN);

    assertThat(zeros.toSvg()).contains("a, x: 0").doesNotContain("NaN", "Infinity");
    assertThat(zeros.logarithmic().toSvg()).doesNotContain("NaN", "Infinity");
    assertThat(new BarChart("t").toSvg()).doesNotContain("NaN", "Infinity");
    assertThat(new BarChart("t").add("x", "a", 0).add("x", "b", Double.NaN).toSvg())
        .doesNotContain("NaN", "Infinity");
  }
}
