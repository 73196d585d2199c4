package io.pekkocic.internal.actor;

import io.pekkocic.internal.actor.children.Parent;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.roster.SavedState;
import java.util.List;

/** The parts of one member that its mailbox has, and that the rest of it works with. */
interface MemberParts extends Parent {
  Pacer pacer();

  Sender sender();

  /** Returns the children for a checkpoint, without making a list for a member that has none. */
  List<SavedState.Child> saveChildren();
}
