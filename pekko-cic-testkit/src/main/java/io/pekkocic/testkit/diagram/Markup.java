package io.pekkocic.testkit.diagram;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;

/** Builds SVG and HTML. Whatever fills a template is escaped, so names stay text. */
final class Markup {
  private static final Pattern NOT_XML = Pattern.compile("[\\p{Cc}\\p{Cs}\\ufffe\\uffff&&[^\\n]]");

  private final StringBuilder text = new StringBuilder();

  /** Adds a line, with each {@code %s} in the template replaced by a value. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  Markup add(String template, Object... values) {
    return raw(template.formatted(Arrays.stream(values).map(Markup::escape).toArray()));
  }

  /** Adds markup that is safe already. */
  Markup raw(String markup) {
    text.append(markup).append('\n');
    return this;
  }

  /** Adds an element whose content is a resource of this package. */
  Markup embed(String element, String resource) {
    try (InputStream in = Objects.requireNonNull(Markup.class.getResourceAsStream(resource))) {
      return raw("<%s>\n%s</%s>".formatted(element, new String(in.readAllBytes(), UTF_8), element));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String escape(Object value) {
    return NOT_XML
        .matcher(value.toString())
        .replaceAll("\ufffd")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("'", "&#39;");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
