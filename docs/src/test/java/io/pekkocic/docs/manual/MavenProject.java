package io.pekkocic.docs.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A user's project, outside this build. It has a local repository of its own, which holds our
 * packaged jars, and gets all else from the user's repository before it tries the network.
 */
final class MavenProject {
  private static final List<String> LIBRARIES = List.of("pekko-cic", "pekko-cic-testkit");

  private static final String VERSION = System.getProperty("project.version");

  private final Path sources;
  private final Path repository;

  MavenProject(Path directory) throws IOException {
    sources = directory.resolve("project");
    repository = directory.resolve("repository");
    install("pekko-cic-parent", Page.ROOT.resolve("pom.xml"), "pom");
    for (String library : LIBRARIES) {
      install(library, Page.ROOT.resolve(library).resolve("pom.xml"), "pom");
      install(library, packaged(library, ""), "jar");
    }
  }

  static Path packaged(String library, String suffix) {
    return Page.ROOT.resolve("%s/target/%s-%s%s.jar".formatted(library, library, VERSION, suffix));
  }

  private void install(String artifact, Path file, String type) throws IOException {
    Path directory = repository.resolve("io/pekkocic").resolve(artifact).resolve(VERSION);
    Files.createDirectories(directory);
    Files.copy(file, directory.resolve(artifact + "-" + VERSION + "." + type));
  }

  /** Returns where a jar is once Maven has needed it. */
  Path resolved(String groupAndArtifact, String version) {
    Path artifact = repository.resolve(groupAndArtifact);
    return artifact.resolve(version).resolve(artifact.getFileName() + "-" + version + ".jar");
  }

  void write(String name, String text) throws IOException {
    Path file = sources.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, name.equals("pom.xml") ? withUsersRepository(text) : text);
  }

  /** In the pom and not in a settings file, so that the user's mirrors and proxies still apply. */
  private static String withUsersRepository(String pom) {
    String url =
        Path.of(System.getProperty("user.repository")).toUri().toString().replace("&", "&amp;");
    String cache =
        "<id>cache</id><url>%s</url><releases><checksumPolicy>ignore</checksumPolicy></releases>"
            .formatted(url);
    return pom.replace(
        "</project>",
        """
        <repositories><repository>%s</repository></repositories>
        <pluginRepositories><pluginRepository>%s</pluginRepository></pluginRepositories>
        </project>
        """
            .formatted(cache, cache));
  }

  /** Starts Maven, whose script hands its process over to the JVM. */
  Process start(Path log, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("maven.home"), "bin", "mvn").toString());
    command.addAll(List.of("--batch-mode", "-Dmaven.repo.local=" + repository));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(sources.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (a, b) -> a + " " + b);
    return builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }
}
