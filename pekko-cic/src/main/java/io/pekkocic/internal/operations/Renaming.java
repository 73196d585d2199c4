package io.pekkocic.internal.operations;

import io.pekkocic.internal.store.format.StoredContext;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Changes how members' ids begin, wherever an entry holds one.
 *
 * @param prefixes what takes the place of each beginning; the longest that fits counts
 */
record Renaming(Map<String, String> prefixes) {
  /** The one kind of item whose name is a member's id. */
  private static final String ENTITY_WATCH = "entity-watch";

  Optional<String> prefixOf(String id) {
    return prefixes.keySet().stream()
        .filter(id::startsWith)
        .max(Comparator.comparingInt(String::length));
  }

  String id(String id) {
    return prefixOf(id).map(old -> prefixes.get(old) + id.substring(old.length())).orElse(id);
  }

  StoredEntry entry(StoredEntry entry) {
    StoredMember member = entry.member();
    return new StoredEntry(
        id(entry.id()),
        member == null ? null : member(member),
        entry.inTransit().stream().map(this::message).toList());
  }

  private StoredMember member(StoredMember member) {
    String parent = member.parent();
    StoredValue state = member.state();
    StoredContext context = member.context();
    Map<String, String> children = new LinkedHashMap<>(member.children());
    children.replaceAll((name, child) -> id(child));
    return new StoredMember(
        id(member.id()),
        parent == null ? null : id(parent),
        member.stopped(),
        state == null ? null : value(state),
        values(member.stash()),
        children,
        context == null
            ? null
            : new StoredContext(
                context.incarnation(), context.items().stream().map(this::item).toList()));
  }

  private StoredContext.Item item(StoredContext.Item item) {
    String name = item.kind().equals(ENTITY_WATCH) ? id(item.name()) : item.name();
    return new StoredContext.Item(
        item.kind(), name, item.numbers(), values(item.values()), item.attempts());
  }

  private StoredMessage message(StoredMessage message) {
    StoredRef replyTo = message.replyTo();
    return new StoredMessage(
        message.sender().isEmpty() ? "" : id(message.sender()),
        message.adapted(),
        message.ask(),
        replyTo == null ? null : ref(replyTo),
        value(message.value()),
        message.setback());
  }

  private List<StoredValue> values(List<StoredValue> values) {
    return values.stream().map(this::value).toList();
  }

  private StoredValue value(StoredValue value) {
    List<StoredRef> refs = value.refs().stream().map(this::ref).toList();
    return new StoredValue(value.serializerId(), value.manifest(), value.bytes(), refs);
  }

  private StoredRef ref(StoredRef ref) {
    String target = ref.target();
    int asker = target.indexOf(':') + 1;
    return new StoredRef(
        ref.kind(),
        switch (ref.kind()) {
          case MEMBER, MESSAGE_ADAPTER -> id(target);
          case ASK -> target.substring(0, asker) + id(target.substring(asker));
          case OTHER -> target;
        });
  }
}
