package io.pekkocic.internal.classic;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.Definition;
import io.pekkocic.internal.actor.Joining;
import io.pekkocic.internal.actor.shape.FactoryCall;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.mailbox.Options;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.ClassicInternals;
import io.pekkocic.internal.settings.Names;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Deploy;
import org.apache.pekko.actor.IndirectActorProducer;
import org.apache.pekko.actor.Props;
import org.apache.pekko.routing.NoRouter;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Makes the props of a classic member, and the actor that Pekko creates from them. */
public final class MemberProps implements IndirectActorProducer {
  private static final Options DEFAULTS = new Options(Names.DEFAULT_GROUP, null, null, null);

  private final Definition<Object> definition;
  private final Props plain;

  /** Called by Pekko. */
  public MemberProps(Definition<Object> definition, Props plain) {
    this.definition = definition;
    this.plain = plain;
  }

  /** Returns the props of a member that runs the actor of {@code plain}. */
  public static Props of(@Nullable String id, Options options, Props plain) {
    check(Objects.requireNonNull(plain, "props"));
    Definition<Object> found =
        Definition.of(
            Definition.Style.ACTOR, id, null, options, handle -> ClassicBehavior.of(plain, handle));
    Definition<Object> definition =
        new Definition<>(
            found.style(),
            id,
            null,
            options,
            found.factory(),
            found.origin().orElse(storable -> callOfAgain(id, plain, storable)));
    return Props.create(MemberProps.class, definition, plain)
        .withDeploy(plain.deploy())
        .withDeploy(Deploy.local())
        .withMailbox(ClassicMailbox.ID);
  }

  static boolean made(ActorRef actor) {
    Props props = ClassicInternals.propsOf(actor);
    return props != null && props.clazz() == MemberProps.class;
  }

  private static void check(Props plain) {
    if (plain.clazz() == MemberProps.class) {
      throw new IllegalArgumentException(
          "These props are a member's already. Use Checkpointed.props once.");
    }
    if (!(plain.routerConfig() instanceof NoRouter)) {
      throw new IllegalArgumentException(
          "A router cannot be a member. Make members of its routees: pool.props(Checkpointed.props(...)).");
    }
    if (!plain.deploy().mailbox().equals(Deploy.NoMailboxGiven())) {
      throw new IllegalArgumentException(
          "A member needs its own mailbox, and these props name %s. Leave out withMailbox."
              .formatted(plain.mailbox()));
    }
  }

  /** For a child whose parent itself put {@code Checkpointed.props} around its props. */
  private static @Nullable FactoryCall callOfAgain(
      @Nullable String id, Props plain, Predicate<Object> storable) {
    List<@Nullable Object> arguments = new ArrayList<>(CollectionConverters.asJava(plain.args()));
    String maker = plain.clazz().getName();
    if (Actor.class.isAssignableFrom(plain.clazz())) {
      if (!arguments.stream().filter(Objects::nonNull).allMatch(storable)) {
        return null;
      }
    } else {
      Shape shape = Shape.of(plain);
      FactoryCall call =
          FactoryCall.among(
              factoriesIn(plain.actorClass()), shape, storable, it -> it.makes(shape));
      if (call == null) {
        return null;
      }
      maker = call.name();
      arguments = new ArrayList<>(call.arguments());
    }
    arguments.add(0, maker);
    arguments.add(0, id);
    try {
      return new FactoryCall(
          MemberProps.class.getMethod("again", String.class, String.class, Object[].class),
          arguments);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("this class has that method", e);
    }
  }

  private static List<Method> factoriesIn(Class<?> actorClass) {
    return Stream.of(actorClass.getDeclaredMethods())
        .filter(method -> method.getReturnType() == Props.class && !method.isSynthetic())
        .filter(method -> Modifier.isStatic(method.getModifiers()) && method.trySetAccessible())
        .toList();
  }

  /**
   * Makes a stored child's props again. This method's name is part of the stored format.
   *
   * @param maker the name of the actor's class, or of a static method that returns its props
   */
  public static Props again(@Nullable String id, String maker, Object... arguments)
      throws ClassNotFoundException {
    // Pekko gives its threads the system's loader.
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Props plain =
        maker.contains("#")
            ? (Props) FactoryCall.named(maker, Arrays.asList(arguments), loader).invoke(null)
            : Props.create(Class.forName(maker, false, loader), arguments);
    return of(id, DEFAULTS, plain);
  }

  @Override
  public Actor produce() {
    ActorContext context = ClassicInternals.contextUnderConstruction();
    if (ClassicInternals.queueOf(context) instanceof StampingQueue
        && context.props().mailbox().equals(ClassicMailbox.ID)) {
      return new MemberActor(Joining.behavior(definition));
    }
    if (!context.props().mailbox().equals(ClassicMailbox.ID)
        && !ClassicMailbox.runsPlain(context.self(), context.system())) {
      throw new CheckpointException(
          "%s cannot be a member with the mailbox %s. Leave out withMailbox, or its entry in pekko.actor.deployment."
              .formatted(context.self().path(), context.props().mailbox()));
    }
    return ClassicInternals.newActor(plain);
  }

  /** Not the user's class, whose demand for a mailbox with a stash is met in another way. */
  @Override
  public Class<? extends Actor> actorClass() {
    return MemberActor.class;
  }
}
