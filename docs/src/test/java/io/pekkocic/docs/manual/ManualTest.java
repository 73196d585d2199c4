package io.pekkocic.docs.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual's code compiled, and its links whole. */
final class ManualTest {
  private static final String PAGES = "io.pekkocic.docs.manual.Page#all";

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyJavaBlockIsCopiedFromACompiledSource(Page page) throws IOException {
    List<String> sources = new ArrayList<>();
    for (String directory : List.of("docs/src/test/java", "samples/src/main/java")) {
      try (Stream<Path> files = Files.walk(Page.ROOT.resolve(directory))) {
        files
            .filter(Files::isRegularFile)
            .forEach(file -> sources.add(unindent(Page.textOf(file))));
      }
    }

    assertThat(page.blocks())
        .filteredOn(block -> block.language().equals("java"))
        .map(Page.Block::code)
        .filteredOn(code -> sources.stream().noneMatch(source -> source.contains(unindent(code))))
        .as("blocks of %s that no source in docs or samples has", page)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyConfigBlockParses(Page page) {
    assertThat(page.blocks())
        .filteredOn(block -> block.language().equals("hocon"))
        .allSatisfy(
            block -> assertThat(ConfigFactory.parseString(block.code()).root()).isNotEmpty());
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyRelativeLinkLeadsSomewhere(Page page) {
    for (String link : page.relativeLinks()) {
      String[] fileAndAnchor = link.split("#", 2);
      Path target =
          fileAndAnchor[0].isEmpty() ? page.path() : page.path().resolveSibling(fileAndAnchor[0]);
      assertThat(target).as("%s in %s", link, page).exists();
      if (fileAndAnchor.length == 2 && Page.isMarkdown(target)) {
        assertThat(Page.read(target).anchors())
            .as("%s in %s", link, page)
            .contains(fileAndAnchor[1]);
      }
    }
  }

  @Test
  void blocksLinksAndAnchorsAreFound() {
    Page page =
        new Page(
            Page.ROOT,
            "# A `b`, c\n[d](e.md#f) [g](https://h)\n\n`I.java`:\n\n```java\n# [j](k)\n```\n");

    assertThat(page.anchors()).containsExactly("a-b-c");
    assertThat(page.relativeLinks()).containsExactly("e.md#f");
    assertThat(page.blocks())
        .containsExactly(new Page.Block(Optional.of("I.java"), "java", "# [j](k)\n"));
  }

  private static String unindent(String code) {
    return code.lines().map(String::strip).collect(Collectors.joining("\n", "\n", "\n"));
  }
}
