package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Where one of Pekko's routers has passed members' letters on to. The line may not pass a sender's
 * work until its letters have left the router and are known at those places.
 */
public final class ForwardedMail {
  private record Route(Endpoint to, Class<?> messageClass) {}

  private final Map<Interval, Map<Route, IntervalWork.Awaited>> bySender =
      new ConcurrentHashMap<>();
  private final Set<Interval> lost = ConcurrentHashMap.newKeySet();

  /** Notes a letter that the router has passed on. For the router's thread. */
  public void add(Interval sender, Endpoint to, Object message, Letter letter) {
    if (!bySender.containsKey(sender)) {
      // The keeper never asks about undone work.
      bySender.keySet().removeIf(Interval::isSettled);
    }
    bySender
        .computeIfAbsent(sender, first -> new ConcurrentHashMap<>())
        .put(new Route(to, message.getClass()), new IntervalWork.Awaited(to, message, letter));
  }

  /** Notes that the router has stopped with a letter that it had not passed on. */
  public void lose(Interval sender) {
    lost.add(sender);
  }

  public boolean hasLost(Interval sender) {
    return lost.contains(sender);
  }

  public Collection<IntervalWork.Awaited> take(Interval sender) {
    Map<Route, IntervalWork.Awaited> routes = bySender.remove(sender);
    return routes == null ? List.of() : routes.values();
  }
}
