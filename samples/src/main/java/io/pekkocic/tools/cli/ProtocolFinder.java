package io.pekkocic.tools.cli;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** Finds the protocols that a command names, a user's own included. */
final class ProtocolFinder {
  static final String CHOICES = "${COMPLETION-CANDIDATES}, or the name of a class.";

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      split = "${sys:path.separator}",
      hideParamSyntax = true,
      showDefaultValue = Visibility.NEVER,
      description = "Jars or directories that hold your own protocol's classes.")
  private List<Path> classpath = new ArrayList<>();

  ProtocolType named(String name) throws IOException {
    URL[] urls = new URL[classpath.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = classpath.get(i).toRealPath().toUri().toURL();
    }
    // The loader stays open: the protocol may load classes for as long as the command runs.
    return Protocols.named(name, new URLClassLoader(urls, ProtocolFinder.class.getClassLoader()));
  }

  /** The built-in names, for help texts. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Protocols.all().stream().map(ProtocolType::name).iterator();
    }
  }
}
