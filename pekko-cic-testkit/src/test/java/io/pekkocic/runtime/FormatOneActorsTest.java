package io.pekkocic.runtime;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorRef;

/** The classes that the fixture {@code format-1} names. Never move or rename them. */
public final class FormatOneActorsTest {
  private FormatOneActorsTest() {}

  public sealed interface Shape {}

  public record Circle(int radius) implements Shape {}

  public record Square(int side) implements Shape {}

  public record Kept(
      String text,
      Instant time,
      Optional<Long> amount,
      List<Shape> shapes,
      Map<ActorRef<Object>, String> names,
      ActorRef<String> adapter) {}
}
