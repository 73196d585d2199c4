package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Event;
import io.pekkocic.testkit.history.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Places an excerpt's events, each as far left as its process and its message allow. */
final class Layout {
  static final int LANE_HEIGHT = 84;
  private static final int STEP = 52;
  private static final int GAP_WIDTH = 22;
  private static final int SLANT = 30;
  private static final int SLANT_PER_LANE = 24;
  private static final int MAX_SLANT = 200;

  record Point(int x, int y) {}

  /** A stretch of a lane whose events are left out. */
  record Gap(Point at, int events, int checkpoints) {}

  private static final class Lane {
    final int y;
    int x;
    int skippedEvents;
    int skippedCheckpoints;
    @Nullable Checkpoint justForced;

    Lane(int x, int y) {
      this.x = x;
      this.y = y;
    }
  }

  private final Map<String, Lane> lanes = new LinkedHashMap<>();
  private final Map<Event, Point> points = new LinkedHashMap<>();
  private final List<Gap> gaps = new ArrayList<>();

  /** Lays the lanes out downwards from {@code origin}, where the first initial checkpoint goes. */
  Layout(Excerpt excerpt, Point origin) {
    for (String process : excerpt.processes()) {
      lanes.put(process, new Lane(origin.x() - STEP, origin.y() + lanes.size() * LANE_HEIGHT));
    }
    for (Event event : excerpt.history().events()) {
      Lane lane = lanes.get(event.process());
      if (lane == null) {
        continue;
      }
      if (excerpt.shows(event)) {
        place(event, lane);
      } else {
        lane.justForced = null;
        lane.skippedEvents++;
        lane.skippedCheckpoints += event instanceof Checkpoint ? 1 : 0;
      }
    }
    lanes.values().forEach(lane -> closeGap(lane, lane.x + STEP + GAP_WIDTH));
  }

  private void place(Event event, Lane lane) {
    int x = lane.x + STEP + (lane.skippedEvents > 0 ? GAP_WIDTH : 0);
    if (event instanceof Event.Receive receive) {
      Point sent = at(new Event.Send(receive.message()));
      int lanesCrossed = Math.abs(sent.y() - lane.y) / LANE_HEIGHT;
      x = Math.max(x, sent.x() + Math.min(MAX_SLANT, SLANT + lanesCrossed * SLANT_PER_LANE));
      if (lane.justForced != null) {
        points.put(
            lane.justForced, new Point(x - STEP, lane.y)); // Beside the message that forced it.
      }
    }
    lane.justForced =
        event instanceof Checkpoint c && c.kind() == Checkpoint.Kind.FORCED ? c : null;
    closeGap(lane, x);
    lane.x = x;
    points.put(event, new Point(x, lane.y));
  }

  private void closeGap(Lane lane, int nextX) {
    if (lane.skippedEvents > 0) {
      Point middle = new Point((lane.x + nextX) / 2, lane.y);
      gaps.add(new Gap(middle, lane.skippedEvents, lane.skippedCheckpoints));
      lane.skippedEvents = 0;
      lane.skippedCheckpoints = 0;
    }
  }

  List<Message> messages() {
    return drawn(Event.Send.class).map(Event.Send::message).toList();
  }

  List<Checkpoint> checkpoints() {
    return drawn(Checkpoint.class).toList();
  }

  private <E extends Event> Stream<E> drawn(Class<E> kind) {
    return points.keySet().stream().filter(kind::isInstance).map(kind::cast);
  }

  Point at(Event event) {
    return Objects.requireNonNull(points.get(event), () -> "Not in this diagram: " + event);
  }

  int y(String process) {
    return Objects.requireNonNull(lanes.get(process)).y;
  }

  List<Gap> gaps() {
    return gaps;
  }

  /** Returns where the lanes end. */
  int right() {
    return lanes.values().stream().mapToInt(lane -> lane.x).max().orElse(0) + STEP + GAP_WIDTH;
  }
}
