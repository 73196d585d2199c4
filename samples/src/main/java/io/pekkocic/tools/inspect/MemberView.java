package io.pekkocic.tools.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One member in one line.
 *
 * @param inTransit how many messages are on their way to it
 * @param contents present if it was asked for
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record MemberView(
    String id,
    @Nullable String parent,
    boolean stopped,
    int stateBytes,
    int stashed,
    int inTransit,
    long inTransitBytes,
    @Nullable Contents contents) {

  /** All that is stored for a member. */
  public record Contents(
      @Nullable ValueView state,
      List<ValueView> stash,
      Map<String, String> children,
      List<Message> messages) {}

  /** A message in transit. */
  public record Message(String sender, boolean adapted, ValueView message) {
    static Message of(StoredMessage stored) {
      return new Message(stored.sender(), stored.adapted(), ValueView.of(stored.value()));
    }
  }

  /** The ids that have a checkpoint in the line or messages in transit across it. */
  public static SortedSet<String> idsIn(StoredLine line) {
    SortedSet<String> ids = new TreeSet<>(line.members().keySet());
    ids.addAll(line.inTransit().keySet());
    return ids;
  }

  /** Describes one of {@link #idsIn}. */
  public static MemberView of(StoredLine line, String id, boolean withContents) {
    StoredMember none = new StoredMember(id, null, false, null, List.of(), Map.of());
    StoredMember member = line.members().getOrDefault(id, none);
    StoredValue state = member.state();
    List<StoredMessage> messages =
        line.inTransit().getOrDefault(id, List.of()).stream()
            .flatMap(batch -> batch.messages().get().stream().skip(batch.delivered()))
            .toList();
    return new MemberView(
        id,
        member.parent(),
        member.stopped(),
        state == null ? 0 : state.bytes().length,
        member.stash().size(),
        messages.size(),
        messages.stream().mapToLong(message -> message.value().bytes().length).sum(),
        withContents ? contents(member, messages) : null);
  }

  private static Contents contents(StoredMember member, List<StoredMessage> messages) {
    StoredValue state = member.state();
    return new Contents(
        state == null ? null : ValueView.of(state),
        member.stash().stream().map(ValueView::of).toList(),
        member.children(),
        messages.stream().map(Message::of).toList());
  }
}
