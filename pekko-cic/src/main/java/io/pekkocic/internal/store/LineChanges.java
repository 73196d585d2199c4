package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A line's changes that are all in their stored form already.
 *
 * @param inTransit for each receiver whose messages in transit changed, all its batches in the
 *     order of delivery; an empty list means none
 * @param removed members that leave the line, with their messages; applied before the rest
 */
public record LineChanges(
    List<StoredMember> members, Map<String, List<MessageBatch>> inTransit, Set<String> removed) {

  private record Checkpoint(String id, StoredMember checkpoint) implements MemberChange {}

  private record Mail(String id, List<MessageBatch> batches) implements MemberChange {}

  List<MemberChange> byMember() {
    List<MemberChange> changes = new ArrayList<>();
    removed.forEach(id -> changes.add(new MemberChange.Removal(id)));
    members.forEach(member -> changes.add(new Checkpoint(member.id(), member)));
    inTransit.forEach((id, batches) -> changes.add(new Mail(id, batches)));
    return changes;
  }
}
