package io.pekkocic.internal.commit;

import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One write: how the line at one moment differs from the stored one. Safe on another thread. */
public record Draft(
    List<State> states,
    List<Mail> mail,
    List<MemberRecord> removed,
    List<Runnable> held,
    long heldBytes,
    long oldest) {

  /** A member's checkpoint, with the ids of its parent and, by their names, of its children. */
  public record State(
      MemberRecord ledger,
      @Nullable String parent,
      SavedState saved,
      Map<String, String> children) {

    /** Returns what the line has for this member now. */
    public static State of(MemberRecord member) {
      SavedState saved = member.inLine().saved();
      Map<String, String> children = Map.of();
      if (!saved.children().isEmpty()) {
        children = new LinkedHashMap<>();
        for (SavedState.Child child : saved.children()) {
          MemberRecord known = child.memberUnder(member);
          if (known != null) {
            children.put(child.name(), known.id());
          }
        }
      }
      MemberRecord parent = member.parent();
      return new State(member, parent == null ? null : parent.id(), saved, children);
    }
  }

  /** All the mail that the line holds for a member. */
  public record Mail(
      MemberRecord ledger, List<InTransit.Batch> batches, List<SetAsideLetter> setAside) {}

  public boolean isEmpty() {
    return states.isEmpty()
        && mail.isEmpty()
        && removed.stream().noneMatch(MemberRecord::isInStore);
  }
}
