package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.internal.roster.MemberRecord;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The members of a run in a fixed order, under names that hold nothing random. */
final class Cast {
  private static final Pattern MADE_UP = Pattern.compile("/\\$[^/]*");

  private final Map<String, String> names = new LinkedHashMap<>();
  private String lastTurn = "";

  Cast copy() {
    Cast copy = new Cast();
    copy.names.putAll(names);
    copy.lastTurn = lastTurn;
    return copy;
  }

  static String withoutMadeUpNames(String path) {
    return MADE_UP.matcher(path).replaceAll("/\\$");
  }

  /** Returns the member's name, and gives it the next place if it is new. */
  String nameOf(MemberRecord member) {
    return names.computeIfAbsent(
        member.group().settings().name() + "\n" + member.id(),
        key -> {
          String plain = withoutMadeUpNames(member.id());
          String name = plain;
          for (int number = 2; names.containsValue(name); number++) {
            name = plain + " (" + number + ")";
          }
          return name;
        });
  }

  /** Returns the one whose turn it is. Turns go round, so that no member starves another. */
  MemberRecord next(Collection<MemberRecord> candidates) {
    candidates.stream()
        .sorted(Comparator.comparing(member -> withoutMadeUpNames(member.id())))
        .forEachOrdered(this::nameOf);
    List<String> order = List.copyOf(names.values());
    int after = order.indexOf(lastTurn) + 1;
    return Collections.min(
        candidates,
        Comparator.comparingInt(
            member -> Math.floorMod(order.indexOf(nameOf(member)) - after, order.size())));
  }

  void tookTurn(MemberRecord member) {
    lastTurn = nameOf(member);
  }
}
