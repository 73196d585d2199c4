package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.Saved;
import io.pekkocic.testkit.internal.sweep.Insides.Saving;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;

/** Holds one member as it was before a crash against what it is after the recovery. */
final class Losses {
  private final CleanRun clean;
  private final int message;
  private final String member;
  private final Insides before;
  private final Insides after;

  private Losses(CleanRun clean, int message, String member, Insides before, Insides after) {
    this.clean = clean;
    this.message = message;
    this.member = member;
    this.before = before;
    this.after = after;
  }

  /** Returns what all members have lost, the last to change first. */
  static List<Loss> of(CleanRun clean, CrashPoint point, Replay recovered) {
    List<Loss> losses = new ArrayList<>();
    clean
        .insidesAfter(point.message())
        .forEach(
            (member, before) -> {
              Insides after = recovered.insides().get(member);
              losses.addAll(
                  after == null
                      ? List.of(ofActor(member))
                      : new Losses(clean, point.message(), member, before, after).find());
            });
    recovered.lostAlarms().forEach(alarm -> losses.add(ofTimer(alarm)));
    losses.sort(Comparator.comparingInt(Loss::changedAt).reversed());
    return losses;
  }

  private static Loss ofActor(String member) {
    String remedy =
        "Spawn it in the scenario or from a member: a plain actor forgets what it has spawned.";
    return new Loss(member, "the actor", "running", "missing", 0, remedy, false);
  }

  private static Loss ofTimer(Alarm alarm) {
    String remedy =
        "Start it again where member.restored() has a state that waits for it. Or use Checkpointed.actor, which saves timers.";
    return new Loss(
        alarm.member(), "the timer " + alarm.message(), "running", "not started", 0, remedy, false);
  }

  private List<Loss> find() {
    if (before.saving() == Saving.STATE_CLASS && !before.saved().isSameAs(after.saved())) {
      int changedAt = lastChange((one, other) -> one.saved().isSameAs(other.saved()));
      String remedy = "It was saved. Start from all of it, with: member.restored()";
      return List.of(
          new Loss(
              member,
              "the state",
              before.saved().toString(),
              after.saved().toString(),
              changedAt,
              remedy,
              false));
    }
    List<Loss> losses = new ArrayList<>();
    before
        .fields()
        .forEach(
            (field, value) -> {
              Value recovered = after.fields().get(field);
              if (recovered != null && !value.isSameAs(recovered)) {
                losses.add(ofField(field, value, recovered));
              }
            });
    if (!before.hasSameBehaviorAs(after)
        || !before.fields().keySet().equals(after.fields().keySet())) {
      losses.add(ofBehavior());
    }
    return losses;
  }

  private Loss ofField(Field field, Value lost, Value recovered) {
    int changedAt =
        lastChange((one, other) -> lost.isSameAs(one.fields().getOrDefault(field, recovered)));
    return new Loss(
        member,
        "the field " + Values.placeOf(field),
        lost.toString(),
        recovered.toString(),
        changedAt,
        remedyFor(field),
        Modifier.isTransient(field.getModifiers()));
  }

  private String remedyFor(Field field) {
    String type = field.getGenericType().getTypeName().replaceAll("(\\w+[.$])+", "");
    String declaration = type + " " + field.getName();
    if (field.isAnnotationPresent(Saved.class)) {
      return "It is marked. Look for a part of it that is not serialized, or for code in createReceive that changes it.";
    }
    String marked =
        "@Saved " + (Modifier.toString(field.getModifiers()) + " " + declaration).strip() + ";";
    return switch (before.saving()) {
      case MARKED_FIELDS -> "Mark it: " + marked;
      case STATELESS -> "Use Checkpointed.actor for Checkpointed.stateless, and mark it: " + marked;
      case STATE_CLASS ->
          "Add it to what member.saves supplies, now %s, and set it from member.restored(): %s"
              .formatted(before.saved(), declaration);
    };
  }

  private Loss ofBehavior() {
    int changedAt = lastChange(Insides::hasSameBehaviorAs);
    String remedy =
        before.saving() == Saving.STATE_CLASS
            ? "Its saved state is %s. Each behavior function must say all of its own, with: member.saves(() -> ...);"
                .formatted(before.saved())
            : "Move what its functions capture to @Saved fields, or use Checkpointed.actor(State.class, member -> ...).";
    String function = before.code().equals(after.code()) ? "a function" : "another function";
    return new Loss(
        member,
        "the behavior",
        "a function" + holding(before),
        function + holding(after),
        changedAt,
        remedy,
        false);
  }

  private static String holding(Insides insides) {
    return insides.captured().parts().isEmpty() ? "" : " that holds " + insides.captured();
  }

  /**
   * Returns the number of the last message before which the member was not as it is at the crash.
   */
  private int lastChange(BiPredicate<Insides, Insides> isSame) {
    for (int number = message; number > 0; number--) {
      Insides earlier = clean.insidesAfter(number - 1).get(member);
      if (earlier == null || !isSame.test(earlier, before)) {
        return number;
      }
    }
    return 0;
  }
}
