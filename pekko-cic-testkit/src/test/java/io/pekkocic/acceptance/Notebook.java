package io.pekkocic.acceptance;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** A member that writes down what it is told, and runs the test's code when asked. */
final class Notebook {
  /** The method of {@code Checkpointed} that makes the member. */
  enum Style {
    MEMBER,
    ACTOR;

    <T, S> Behavior<T> of(
        String id, Class<S> type, MemberOptions options, Function<Member<S>, Behavior<T>> factory) {
      return this == MEMBER
          ? Checkpointed.member(id, type, options, factory)
          : Checkpointed.actor(id, type, options, factory);
    }
  }

  sealed interface Command {}

  record Note(String text) implements Command {}

  /** Noted, and answered with the same text. */
  record Request(String text, ActorRef<String> replyTo) implements Command {}

  /** Only for outsiders to send: code cannot be stored. */
  record Run(Function<Self, Behavior<Command>> script) implements Command {}

  static final class State {
    List<String> notes = new ArrayList<>();
    Map<String, ActorRef<Command>> refs = new HashMap<>();
    Map<ActorRef<Command>, String> names = new HashMap<>();
    ActorRef<String> replyTo;
  }

  /** The running instance, as a script sees it. */
  record Self(Notebook notebook, ActorContext<Command> context, Member<State> member, State state) {
    void note(String text) {
      state.notes.add(text);
    }

    ActorRef<Command> ref(String name) {
      return state.refs.get(name);
    }

    ActorRef<Command> spawn(String name) {
      ActorRef<Command> child = context.spawn(notebook.child.apply(member.id() + "/" + name), name);
      state.refs.put(name, child);
      return child;
    }

    void stop(String name) {
      context.stop(state.refs.remove(name));
    }

    ActorRef<String> adapter() {
      return context.messageAdapter(String.class, text -> new Note("re: " + text));
    }
  }

  final AtomicInteger starts = new AtomicInteger();
  private final String id;
  private Style style = Style.MEMBER;
  private MemberOptions options = MemberOptions.defaults();
  private Supervision supervision = Supervision.RESTART_OUTSIDE;
  private Function<String, Behavior<Command>> child = name -> named(name).behavior();
  private Consumer<Self> onStart = self -> {};
  private BiConsumer<Self, String> onNote = (self, text) -> {};

  private Notebook(String id) {
    this.id = id;
  }

  static Notebook named(String id) {
    return new Notebook(id);
  }

  Notebook with(MemberOptions options) {
    this.options = options;
    return this;
  }

  Notebook as(Style style) {
    this.style = style;
    return this;
  }

  Notebook under(Supervision supervision) {
    this.supervision = supervision;
    return this;
  }

  Notebook children(Function<String, Behavior<Command>> child) {
    this.child = child;
    return this;
  }

  Notebook onStart(Consumer<Self> onStart) {
    this.onStart = onStart;
    return this;
  }

  Notebook onNote(BiConsumer<Self, String> onNote) {
    this.onNote = onNote;
    return this;
  }

  Behavior<Command> behavior() {
    return supervision.outside(
        style.of(
            id,
            State.class,
            options.withChildren(child),
            member -> supervision.inside(Behaviors.setup(context -> start(context, member)))));
  }

  Behavior<Command> start(ActorContext<Command> context, Member<State> member) {
    Self self = new Self(this, context, member, member.restored().orElseGet(State::new));
    member.saves(self::state);
    starts.incrementAndGet();
    onStart.accept(self);
    return Behaviors.receiveMessage(command -> handle(self, command));
  }

  private Behavior<Command> handle(Self self, Command command) {
    if (command instanceof Note note) {
      self.note(note.text());
      onNote.accept(self, note.text());

    } else if (command instanceof Request request) {
      self.note(request.text());
      request.replyTo().tell(request.text());

    } else if (command instanceof Run run) {
      return run.script().apply(self);
    }
    return Behaviors.same();
  }
}
