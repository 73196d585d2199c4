package io.pekkocic.testkit.diagram;

import static io.pekkocic.testkit.history.Checkpoint.Kind.BASIC;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.HistoryBuilder;
import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class DiagramTest {
  /** Parses the SVG, so each use also checks that it is well formed. */
  private static List<String> select(Diagram diagram, String xpath) throws Exception {
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(diagram.toSvg())));
    var nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(xpath, svg, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  private static HistoryBuilder harmlessTraffic(HistoryBuilder history, int rounds) {
    for (int i = 0; i < rounds; i++) {
      Object message = new Object();
      history.send("A", message, "B", "", "").checkpoint("A", BASIC, 1);
      history.receive("B", message).checkpoint("B", BASIC, 1).checkpoint("idle", BASIC, 1);
    }
    return history;
  }

  @Test
  void marksTheUselessCheckpointAndItsCycleWithStamps() throws Exception {
    Diagram diagram = Diagram.of(Histories.withCycle());

    assertThat(select(diagram, "//g[@class='checkpoint useless']/text"))
        .containsExactly("(2)", "#2");
    assertThat(select(diagram, "//g[@class='message fault']/title"))
        .containsExactly("request: A to B\nStamp: t=1", "reply: B to A\nStamp: t=2");
    assertThat(select(diagram, "//path[@class='joint']")).hasSize(3);
  }

  @Test
  void drawsForcedCheckpointsAsDiamondsAndTheLineThroughItsCheckpoints() throws Exception {
    Diagram diagram = Diagram.of(Histories.withForcedCheckpoint());

    assertThat(select(diagram, "//g[path/@class='diamond']/title"))
        .containsExactly("A#2: forced, timestamp 2");
    assertThat(select(diagram, "//g[rect/@class='box']/title")).hasSize(3);
    List<String> columns = select(diagram, "//g[@class='checkpoint']/text[.='#2']/@x");
    assertThat(select(diagram, "//polyline/@points").get(0).split(" "))
        .extracting(point -> point.substring(0, point.indexOf(',')))
        .containsExactly(columns.get(1), columns.get(1), columns.get(0), columns.get(0));
    assertThat(diagram.explanation())
        .isEqualTo("[A#2, B#2] is a line, with 0 messages in transit.");
  }

  @Test
  void drawsMessagesToOneselfAndMessagesThatNeverArrive() throws Exception {
    History history =
        History.builder()
            .send("A", "self", "A")
            .receive("A", "self")
            .send("A", "lost", null, "lost", "")
            .checkpoint("A", BASIC, 2)
            .build();

    assertThat(select(Diagram.of(history), "//g[starts-with(@class,'message')]/title"))
        .containsExactly("self: A to A", "lost: A to ?, never delivered");
    assertThat(select(Diagram.of(history), "//g[@class='message transit loose']/text"))
        .containsExactly("lost");
  }

  @Test
  void aLongHistoryShowsItsCycleAndSaysWhatIsLeftOut() throws Exception {
    HistoryBuilder history = harmlessTraffic(History.builder(), 5_000);
    Histories.exchange(history, "A", "B", false);
    Diagram diagram = Diagram.of(harmlessTraffic(history, 5_000).build());

    assertThat(select(diagram, "//g[starts-with(@class,'message')]/text"))
        .containsExactly("request", "reply");
    assertThat(select(diagram, "//g[@class='checkpoint useless']/text")).contains("#5002");
    assertThat(select(diagram, "//text[@class='process']")).containsExactly("A", "B");
    assertThat(select(diagram, "//g[@class='gap']/title"))
        .contains("Left out: 10,000 events, with 5,000 checkpoints");
    assertThat(diagram.toSvg()).contains("of 50,008 events, in 2 of 3 processes");
  }

  @Test
  void aLongHistoryWithoutFaultShowsItsNewestLine() throws Exception {
    Diagram diagram = Diagram.of(harmlessTraffic(History.builder(), 5_000).build());

    assertThat(select(diagram, "//text[.='#5001']")).hasSize(3);
    assertThat(select(diagram, "//g[starts-with(@class,'message')]/text")).containsExactly("m5000");
  }

  @Test
  void namesStayText() throws Exception {
    String name = "</title><b>'&%s\0";
    Diagram diagram =
        Diagram.of(Histories.exchange(History.builder(), "口座", name, false).build()).titled(name);

    assertThat(select(diagram, "//text[@class='process']"))
        .containsExactly("口座", "</title><b>'&%s\ufffd");
    assertThat(diagram.toHtml()).doesNotContain("<b>", "\0");
  }

  @Test
  void aPageDrawsSeveralCyclesAndNeedsNoOtherFile() {
    HistoryBuilder history = History.builder();
    for (int pair = 0; pair < 7; pair++) {
      Histories.exchange(history, "A" + pair, "B" + pair, false);
    }
    Diagram empty = Diagram.of(History.builder().build()).titled("nothing");

    String page = Diagram.toHtml("Runs", List.of(Diagram.of(history.build()), empty));

    assertThat(page)
        .contains("7 useless checkpoints", "B4#2 is useless", "<h2>nothing</h2>")
        .doesNotContain("B5#2 is useless", "src=", "href=", "url(");
  }
}
