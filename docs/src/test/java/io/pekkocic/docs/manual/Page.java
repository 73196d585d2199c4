package io.pekkocic.docs.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual: the README, or a Markdown file in docs. */
record Page(Path path, String text) {
  /** The checkout's root. Maven runs tests in the module's directory. */
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:^`([^`\n]+)`:\n\n)?^```(\\w*)\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern CODE = Pattern.compile("`[^`]*`");
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)[^)]*\\)");
  private static final Pattern HEADING = Pattern.compile("^#+ (.+)$", Pattern.MULTILINE);

  /** A fenced block. It is a whole file if a line such as {@code `pom.xml`:} stands above it. */
  record Block(Optional<String> file, String language, String code) {}

  static Page read(Path path) {
    return new Page(path, textOf(path));
  }

  static Page readme() {
    return read(ROOT.resolve("README.md"));
  }

  static List<Page> all() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      Stream<Page> docs = files.filter(Page::isMarkdown).sorted().map(Page::read);
      return Stream.concat(Stream.of(readme()), docs).toList();
    }
  }

  static boolean isMarkdown(Path file) {
    return file.toString().endsWith(".md");
  }

  static String textOf(Path file) {
    try {
      return Files.readString(file).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Block> blocks() {
    return BLOCK
        .matcher(text)
        .results()
        .map(m -> new Block(Optional.ofNullable(m.group(1)), m.group(2), m.group(3)))
        .toList();
  }

  List<String> relativeLinks() {
    return LINK.matcher(CODE.matcher(prose()).replaceAll(""))
        .results()
        .map(m -> m.group(1))
        .filter(link -> !link.contains(":"))
        .toList();
  }

  /** Returns the anchors that GitHub gives the headings. */
  List<String> anchors() {
    return HEADING
        .matcher(prose())
        .results()
        .map(m -> m.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_ -]", ""))
        .map(words -> words.replace(' ', '-'))
        .toList();
  }

  private String prose() {
    return BLOCK.matcher(text).replaceAll("");
  }

  @Override
  public String toString() {
    return ROOT.relativize(path).toString();
  }
}
