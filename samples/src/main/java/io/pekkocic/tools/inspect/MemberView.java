package io.pekkocic.tools.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One member in one line.
 *
 * @param inTransit how many messages are on their way to it
 * @param setAside the messages that are kept back from it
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
    List<SetAside> setAside,
    @Nullable Contents contents) {

  /** All that is stored for a member. */
  public record Contents(
      @Nullable ValueView state,
      List<ValueView> stash,
      Map<String, String> children,
      List<Message> messages) {}

  /**
   * A message that is set aside.
   *
   * @param sender empty if no member sent it
   * @param message present if it was asked for, and could be serialized
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record SetAside(
      String id,
      String sender,
      String type,
      String time,
      String cause,
      @Nullable ValueView message) {
    static SetAside of(StoredMessage stored, Setback.SetAside why, boolean withContents) {
      return new SetAside(
          why.name(),
          stored.sender(),
          stored.value().manifest(),
          Instant.ofEpochMilli(why.epochMillis()).toString(),
          why.cause(),
          withContents && why.whole() ? ValueView.of(stored.value()) : null);
    }
  }

  /** A message in transit. */
  public record Message(String sender, boolean adapted, ValueView message) {
    static Message of(StoredMessage stored) {
      return new Message(stored.sender(), stored.adapted(), ValueView.of(stored.value()));
    }
  }

  /** Describes a member that has a checkpoint in the line, or messages in transit across it. */
  public static MemberView of(StoredEntry entry, boolean withContents) {
    String id = entry.id();
    StoredMember none = new StoredMember(id, null, false, null, List.of(), Map.of());
    StoredMember member = Objects.requireNonNullElse(entry.member(), none);
    StoredValue state = member.state();
    List<StoredMessage> messages = new ArrayList<>();
    List<SetAside> setAside = new ArrayList<>();
    for (StoredMessage message : entry.inTransit()) {
      if (message.setback() instanceof Setback.SetAside why) {
        setAside.add(SetAside.of(message, why, withContents));
      } else {
        messages.add(message);
      }
    }
    return new MemberView(
        id,
        member.parent(),
        member.stopped(),
        state == null ? 0 : state.bytes().length,
        member.stash().size(),
        messages.size(),
        messages.stream().mapToLong(message -> message.value().bytes().length).sum(),
        setAside,
        withContents ? contents(member, messages) : null);
  }

  /** Returns what a table of members shows, which is small. */
  public MemberView countsOnly() {
    return new MemberView(
        id, parent, stopped, stateBytes, stashed, inTransit, inTransitBytes, List.of(), null);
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
