package io.pekkocic.acceptance.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A headless Chromium that can reach only loopback, driven through ChromeDriver. */
public final class Browser implements AutoCloseable {
  private static final Pattern STARTED = Pattern.compile("successfully on port (\\d+)\\.");
  private static final Path SCREENSHOTS = Path.of("target", "screenshots");

  private final Process driver;
  private final String session;

  /** Starts it, with its files in this directory. */
  public Browser(Path directory) throws IOException {
    Path log = directory.resolve("chromedriver.log");
    driver =
        new ProcessBuilder(onPath("chromedriver").orElseThrow(), "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      String port =
          await()
              .atMost(Duration.ofMinutes(1))
              .until(
                  () -> STARTED.matcher(Files.readString(log)).results().findFirst(),
                  Optional::isPresent)
              .orElseThrow()
              .group(1);
      String sessions = "http://127.0.0.1:" + port + "/session";
      session = sessions + "/" + post(sessions, capabilities(directory)).get("sessionId").asText();
    } catch (RuntimeException | AssertionError e) {
      kill();
      throw e;
    }
  }

  /** Skips the rest of the test if there is no browser, and says so where Maven shows it. */
  public static void assumeInstalled() {
    if (onPath("chromedriver").isEmpty() || onPath("chromium").isEmpty()) {
      String why = "Skipping a browser test: it needs chromium and chromedriver on the PATH.";
      System.err.println(why);
      abort(why);
    }
  }

  private static Optional<String> onPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(directory -> new File(directory, program))
        .filter(File::canExecute)
        .map(File::getPath)
        .findFirst();
  }

  private static Map<String, ?> capabilities(Path directory) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + directory.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // It does not start as root without.
    }
    Map<String, ?> wanted =
        Map.of(
            "goog:chromeOptions", Map.of("binary", onPath("chromium").orElseThrow(), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "WARNING"));
    return Map.of("capabilities", Map.of("alwaysMatch", wanted));
  }

  public void open(String url) {
    post(session + "/url", Map.of("url", url));
  }

  /** Sets the page's width, and waits until the page has been told. */
  public void resize(int width) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  public JsonNode evaluate(String expression) {
    return post(
        session + "/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  /** Returns the text of each element that the selector matches. */
  public List<String> texts(String selector) {
    List<String> texts = new ArrayList<>();
    evaluate("[...document.querySelectorAll('%s')].map(it => it.textContent)".formatted(selector))
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  public String text() {
    return evaluate("document.body.innerText").asText();
  }

  /** Returns the console's warnings and errors since the last call. */
  public List<String> complaints() {
    return post(session + "/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  /** Checks at two widths that nothing sticks out, and saves pictures for people to look at. */
  public void assertFitsWideAndNarrow(String name) throws IOException {
    for (int width : new int[] {360, 1200}) {
      resize(width);
      int height = evaluate("document.documentElement.scrollHeight").asInt();
      Map<String, ?> all = Map.of("x", 0, "y", 0, "width", width, "height", height, "scale", 1);
      JsonNode picture =
          devTools("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", all));
      Files.write(
          Files.createDirectories(SCREENSHOTS).resolve(name + "-" + width + ".png"),
          Base64.getDecoder().decode(picture.get("data").asText()));
      assertThat(evaluate("document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(width);
    }
  }

  private JsonNode devTools(String command, Map<String, ?> parameters) {
    return post(session + "/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  private static JsonNode post(String url, Map<String, ?> body) {
    var response = Management.send("POST", url, Management.JSON.valueToTree(body).toString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Management.parse(response.body()).get("value");
  }

  @Override
  public void close() {
    try {
      Management.send("DELETE", session, "");
    } finally {
      kill();
    }
  }

  private void kill() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }
}
