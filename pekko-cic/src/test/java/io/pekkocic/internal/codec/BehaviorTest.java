package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.apache.pekko.pattern.AskTimeoutException;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Values come back behaving the same, in ways that their equality does not show. */
@SuppressWarnings({"UnusedVariable", "UnnecessaryLambda"}) // The codec reads the fields.
class BehaviorTest {
  @RegisterExtension
  static final TestSystem test =
      new TestSystem(
          "pekko.actor.serialization-bindings { \"%s\" = jackson-cbor }"
              .formatted(Bound.class.getName()));

  record Bound(Map<String, Object> all) {}

  record Desk(Map<String, Integer> byLength, Queue<Integer> deadlines) {
    static final Comparator<String> BY_LENGTH = Comparator.comparing(String::length);
  }

  record Link(int number, Link before) {}

  record Wrapped(Object response, Throwable failure) {}

  static final class Transfer {
    final String from;
    final String to;

    Transfer(String b, String a) {
      from = a;
      to = b;
    }
  }

  static final class Cached {
    final int size;
    final transient List<String> cache = new ArrayList<>();

    @JsonCreator
    Cached(@JsonProperty("size") int size) {
      this.size = size;
    }
  }

  static final class Shelf {
    final List<String> items = new ArrayList<>();
    final List<String> view = Collections.unmodifiableList(items);
  }

  static final class Recent extends LinkedHashMap<String, Integer> {
    private final int most;

    Recent(int most) {
      super(16, 0.75f, true);
      this.most = most;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
      return size() > most;
    }
  }

  static final class Person {
    final Set<Person> friends = new HashSet<>();
    final String name;

    Person(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Person person && person.name.equals(name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  record Cart(List<String> items) {
    static final Cart EMPTY = new Cart(new ArrayList<>());
  }

  static final class Declined extends RuntimeException {
    final int code;

    Declined(int code, Throwable cause) {
      super("declined", cause);
      this.code = code;
    }

    @Override
    public String getMessage() {
      return super.getMessage() + " with " + code;
    }
  }

  static final class Task implements Cancellable {
    final long id;
    transient Object owner;

    Task(long id) {
      this.id = id;
    }

    @Override
    public boolean cancel() {
      return true;
    }

    @Override
    public boolean isCancelled() {
      return false;
    }
  }

  record Scheduled(
      Cancellable task,
      scala.concurrent.duration.FiniteDuration delay,
      scala.Option<String> note) {}

  @SuppressWarnings("unchecked")
  private static <T> T copy(T value) {
    return (T) test.reader.decode(test.codec.encodeStrictly(value));
  }

  @Test
  void sortedCollectionsGoOnSorting() {
    Desk desk = copy(new Desk(new TreeMap<>(Desk.BY_LENGTH), new PriorityQueue<>(List.of(5, 9))));
    desk.byLength().putAll(Map.of("aaa", 1, "z", 2));
    desk.deadlines().add(1);
    assertThat(desk.byLength().keySet()).containsExactly("z", "aaa");
    assertThat(desk.deadlines().peek()).isOne();
  }

  @Test
  void aLongChainComesBackOnASmallStack() {
    Link chain = null;
    for (int i = 0; i < DeepStack.DEEPEST; i++) {
      chain = new Link(i, chain);
    }
    assertThat(Stream.iterate(copy(chain), Objects::nonNull, Link::before).count())
        .isEqualTo(DeepStack.DEEPEST);
  }

  @Test
  void manySimilarKeysComeBackInEitherFormat() {
    Map<String, Object> bins = new HashMap<>();
    for (int i = 0; i < 2401; i++) {
      bins.put(
          "warehouse-01/%03d/%03d/%03d/%03d"
              .formatted(i / 343 + 1, i / 49 % 7 + 1, i / 7 % 7 + 1, i % 7 + 1),
          i);
    }
    assertThat(copy(bins)).isEqualTo(bins);
    assertThat(test.codec.encode(new Bound(bins)).serializerId()).isEqualTo(33);
    assertThat(test.roundTrip(new Bound(bins))).isEqualTo(new Bound(bins));
  }

  @Test
  void aClassBoundToJacksonIsMendedWhereJacksonWouldAlterIt() {
    test.codec.encode(new Bound(Map.of("quota", 5_000_000_000L)));
    Bound copy = (Bound) test.roundTrip(new Bound(new TreeMap<>(Map.of("quota", 40L))));
    assertThat(copy.all()).isInstanceOf(TreeMap.class).containsEntry("quota", 40L);
  }

  @Test
  void aPlainClassNeedsNoNamesForItsParameters() {
    assertThat(copy(new Transfer("bob", "ann")))
        .extracting("from", "to")
        .containsExactly("ann", "bob");
  }

  @Test
  void aConstructorThatNamesItsFieldsFillsTheTransientOnes() {
    assertThat(copy(new Cached(3))).extracting("size", "cache").containsExactly(3, List.of());
  }

  @Test
  void aViewStillShowsWhatItWraps() {
    Shelf shelf = copy(new Shelf());
    shelf.items.add("jar");
    assertThat(shelf.view).containsExactly("jar").isUnmodifiable();
  }

  @Test
  void aCacheStillDropsWhatWasUsedLeastRecently() {
    Recent recent = new Recent(2);
    recent.put("a", 1);
    recent.put("b", 2);
    Recent copy = copy(recent);
    assertThat(recent.keySet()).containsExactly("a", "b");
    assertThat(copy.get("a")).isOne();
    copy.put("c", 3);
    assertThat(copy.keySet()).containsExactly("a", "c");
  }

  @Test
  void aSetInACycleFindsItsElements() {
    Person ann = new Person("ann");
    Person bob = new Person("bob");
    ann.friends.add(bob);
    bob.friends.add(ann);
    Person copy = copy(ann);
    Set<Person> bobs = copy.friends.iterator().next().friends;
    assertThat(bobs.contains(copy)).isTrue();
    assertThat(bobs.iterator().next()).isSameAs(copy);
  }

  @Test
  void aConstantIsItselfUnlessItsContentDiffers() {
    assertThat(copy(RandomValues.Stop.INSTANCE)).isSameAs(RandomValues.Stop.INSTANCE);
    assertThat(copy(Cart.EMPTY)).isSameAs(Cart.EMPTY);

    Cart.EMPTY.items().add("jar");
    Encoded changed = test.codec.encodeStrictly(Cart.EMPTY);
    Cart.EMPTY.items().clear();
    assertThat(test.reader.decode(changed)).isEqualTo(new Cart(List.of("jar")));
  }

  @Test
  void aSharedHashSetKeepsItsOrderWhenItsKeysAreSharedToo() {
    List<Integer> key = new ArrayList<>(List.of(1));
    Set<Object> set = new HashSet<>(1024);
    set.addAll(List.of(key, 5, 17, 700));

    List<?> copy = (List<?>) copy(List.of(key, set, set));

    assertThat(String.valueOf(copy.get(1))).isEqualTo(set.toString());
  }

  @Test
  void anyTextIsAWholeValue() {
    assertThat(copy("half \ud83d")).isEqualTo("half \ud83d");
  }

  static Stream<Throwable> failures() {
    return Stream.of(
        new Declined(7, new IOException("closed")),
        new AskTimeoutException("too late"),
        new CompletionException(new IllegalStateException()),
        new UncheckedIOException(new java.nio.file.NoSuchFileException("a.txt")),
        new StatusReply.ErrorMessage("no"),
        new AssertionError("wrong"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void anExceptionKeepsItsClassMessageAndCause(Throwable failure) {
    for (Throwable copy :
        List.of(
            copy(failure),
            copy(new Wrapped(null, failure)).failure(),
            ((StatusReply<?>) copy(new Wrapped(StatusReply.error(failure), null)).response())
                .getError())) {
      assertThat(copy).hasSameClassAs(failure).hasMessage(failure.getMessage());
      assertThat(String.valueOf(copy.getCause())).isEqualTo(String.valueOf(failure.getCause()));
    }
  }

  @Test
  void theReceptionistsValuesComeBack() {
    ServiceKey<String> key = ServiceKey.create(String.class, "workers");
    ActorRef<String> first = test.newRef();
    ActorRef<String> second = test.newRef();
    Receptionist.Listing listing = Receptionist.listing(key, Set.of(first, second));
    for (Object value :
        List.of(
            key,
            listing,
            listing.getServiceInstances(key),
            Receptionist.registered(key, test.newRef()))) {
      assertThat(copy(value)).isEqualTo(value);
      assertThat(copy(new Wrapped(value, null)).response()).isEqualTo(value);
    }
    assertThat(test.codec.encodeStrictly(listing).refs()).hasSize(2);
  }

  @Test
  void pekkosAndScalasTypesMayBeDeclared() {
    var delay =
        scala.concurrent.duration.FiniteDuration.apply(3, java.util.concurrent.TimeUnit.SECONDS);
    Task task = new Task(4);
    task.owner = this;
    Scheduled copy = copy(new Scheduled(task, delay, scala.Option.apply("soon")));
    assertThat(copy.task()).extracting("id", "owner").containsExactly(4L, null);
    assertThat(copy).extracting("delay", "note").containsExactly(delay, scala.Option.apply("soon"));
  }
}
