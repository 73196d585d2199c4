package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Collects a test's warnings and errors, and prints them only if it fails. */
public final class Logs extends AppenderBase<ILoggingEvent>
    implements BeforeEachCallback, AfterEachCallback {
  private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
  private final Appender<ILoggingEvent> console = root.getAppender("console");
  private final Queue<ILoggingEvent> events = new ConcurrentLinkedQueue<>();

  @Override
  public void beforeEach(ExtensionContext context) {
    start();
    root.addAppender(this);
    root.detachAppender(console);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    root.addAppender(console);
    root.detachAppender(this);
    if (context.getExecutionException().isPresent()) {
      events.forEach(console::doAppend);
    }
  }

  @Override
  protected void append(ILoggingEvent event) {
    event.prepareForDeferredProcessing();
    events.add(event);
  }

  public List<String> lines() {
    return events.stream().map(Logs::withCauses).toList();
  }

  /** Waits for an entry that has all these parts. */
  public void await(String... parts) {
    LiveTest.eventually(
        () -> assertThat(lines()).anySatisfy(line -> assertThat(line).contains(parts)));
  }

  private static String withCauses(ILoggingEvent event) {
    StringBuilder text = new StringBuilder(event.getFormattedMessage());
    for (IThrowableProxy cause = event.getThrowableProxy();
        cause != null;
        cause = cause.getCause()) {
      text.append(' ').append(cause.getMessage());
    }
    return text.toString();
  }
}
