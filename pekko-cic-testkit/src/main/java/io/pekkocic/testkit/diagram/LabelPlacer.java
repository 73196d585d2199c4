package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.diagram.Layout.Point;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Puts each message's label on its arrow, where it hides the least. */
final class LabelPlacer {
  private static final int HALF_HEIGHT = 8;
  private static final int SAMPLE_SPACING = 6;

  /** An arrow's course between two lanes. */
  record Course(Point from, Point to) {
    int rise() {
      return Math.abs(to.y() - from.y());
    }

    /** Returns the point that lies so far above or below the start. */
    Point at(int distance) {
      return new Point(
          from.x() + (to.x() - from.x()) * distance / rise(),
          from.y() + Integer.signum(to.y() - from.y()) * distance);
    }
  }

  private record Box(Point centre, int halfWidth, int halfHeight) {
    boolean overlaps(Box other) {
      return Math.abs(centre.x() - other.centre.x()) < halfWidth + other.halfWidth
          && Math.abs(centre.y() - other.centre.y()) < halfHeight + other.halfHeight;
    }

    boolean isCrossedBy(Course course) {
      int distance =
          (centre.y() - course.from().y()) * Integer.signum(course.to().y() - course.from().y());
      return distance > 0
          && distance < course.rise()
          && overlaps(new Box(course.at(distance), 4, 1));
    }
  }

  private final Collection<Course> courses;
  private final List<Box> taken = new ArrayList<>();

  LabelPlacer(Collection<Course> courses) {
    this.courses = courses;
  }

  /** Keeps labels away from a checkpoint and the numbers above and below it. */
  void avoidCheckpoint(Point at) {
    taken.add(new Box(at, 16, 30));
  }

  Point place(Course course, String label) {
    List<Box> candidates = new ArrayList<>();
    for (int distance = 24; distance < course.rise() - 12; distance += SAMPLE_SPACING) {
      int pastLane = distance % Layout.LANE_HEIGHT;
      if (pastLane >= 18 && pastLane <= Layout.LANE_HEIGHT - 18) {
        candidates.add(new Box(course.at(distance), label.length() * 4 + 2, HALF_HEIGHT));
      }
    }
    Box best =
        candidates.stream().min(Comparator.comparingLong(box -> cost(box, course))).orElseThrow();
    taken.add(best);
    return best.centre();
  }

  /** Hiding text is worst, then hiding an arrow, then being far from the sender. */
  private long cost(Box box, Course course) {
    int distance = Math.abs(box.centre().y() - course.from().y());
    return 1000 * taken.stream().filter(box::overlaps).count()
        + 200 * courses.stream().filter(box::isCrossedBy).count()
        + Math.abs(distance - Layout.LANE_HEIGHT / 2);
  }
}
