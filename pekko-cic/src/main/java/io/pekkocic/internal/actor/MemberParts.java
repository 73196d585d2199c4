package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.mailbox.Tracker;

/** The parts of one member that its mailbox has, and that the rest of it works with. */
record MemberParts(
    Groups groups,
    MemberRecord self,
    Pacer pacer,
    Tracker tracker,
    Children children,
    Sender sender,
    InboxCursor reader) {}
