package io.pekkocic.internal.codec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.pattern.StatusReply;

/** Builds nested values from the JDK's common types, records and plain classes. */
@SuppressWarnings({"ArrayRecordComponent", "JdkObsolete", "JavaUtilDate"})
final class RandomValues {
  enum Suit {
    CLUBS,
    HEARTS {},
    SPADES
  }

  sealed interface Tree {}

  record Leaf(long number, float weight, char mark) implements Tree {}

  record Fork(Tree left, Tree right, Object note) implements Tree {}

  enum Stump implements Tree {
    ONLY
  }

  record Box<T>(T content) {}

  record Typed(
      List<Long> longs,
      Map<Integer, String> names,
      Map<Suit, Double> odds,
      Set<String> tags,
      Optional<Object> maybe,
      Optional<Optional<Long>> twice,
      Number number,
      Box<Tree> tree,
      Map<String, Object> rest) {}

  static class Node {
    Object held;

    Node(Object held) {
      this.held = held;
    }
  }

  static final class NamedNode extends Node {
    final String name;

    NamedNode(String name, Object held) {
      super(held);
      this.name = name;
    }
  }

  static final class Stop {
    static final Stop INSTANCE = new Stop();

    private Stop() {}
  }

  private final SplittableRandom random;
  private final List<Object> sharable = new ArrayList<>();
  private final List<Node> unfinished = new ArrayList<>();
  private boolean hasUnstorable;
  private boolean hasCycle;

  RandomValues(long seed) {
    random = new SplittableRandom(seed);
  }

  /**
   * Whether what has been made gives a reason for {@code refusal}. Every cycle has a plain node,
   * but the writer may enter it at a shared immutable object.
   */
  boolean explains(RuntimeException refusal) {
    return hasUnstorable
        || (hasCycle && String.valueOf(refusal.getMessage()).contains("leads back to a record"));
  }

  Object value(int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return scalar();
    }
    int below = depth - 1;
    return switch (random.nextInt(13)) {
      case 0, 1 -> share(collection(() -> value(below)));
      case 2 -> share(set(this::key));
      case 3, 4 -> share(map(this::key, () -> value(below)));
      case 5 -> new Box<>(orNull(below));
      case 6 -> tree(below);
      case 7 -> typed(below);
      case 8 -> node(below);
      case 9 -> sharable.isEmpty() ? Stop.INSTANCE : again();
      case 10 -> share(array(below));
      case 11 -> sorted();
      default -> random.nextInt(20) == 0 ? unstorable() : box(below);
    };
  }

  private Object again() {
    Object value = sharable.get(random.nextInt(sharable.size()));
    hasCycle |= value instanceof Node node && unfinished.contains(node);
    return value;
  }

  private Object share(Object value) {
    sharable.add(value);
    return value;
  }

  private Object orNull(int depth) {
    return random.nextInt(6) == 0 ? null : value(depth);
  }

  private long number() {
    return random.nextLong() >> random.nextInt(64);
  }

  private double fraction() {
    return random.nextBoolean()
        ? Double.longBitsToDouble(random.nextLong())
        : pick(-0.0, 0.1, 1.0, Double.NaN, Double.NEGATIVE_INFINITY);
  }

  private String text() {
    return random.nextBoolean()
        ? pick("", "@type", "@value", "null", "007", "NaN", "é名😀", "\ud83d", "a\0")
        : random
            .ints(random.nextInt(30), 0, pick(128, 0x10000))
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
  }

  private Object scalar() {
    Instant at = Instant.ofEpochSecond(number() >> 24, random.nextInt(1_000_000_000));
    return switch (random.nextInt(18)) {
      case 0 -> (byte) number();
      case 1 -> (short) number();
      case 2 -> (int) number();
      case 3 -> number();
      case 4 -> (float) fraction();
      case 5 -> fraction();
      case 6 -> (char) number();
      case 7 -> random.nextBoolean();
      case 8 -> BigInteger.valueOf(number()).pow(random.nextInt(4));
      case 9 ->
          new BigDecimal(
              BigInteger.valueOf(number()).pow(random.nextInt(3)), random.nextInt(-5, 30));
      case 10 -> new UUID(number(), number());
      case 11 ->
          this.<Object>pick(
              at, at.atZone(ZoneId.of("Europe/Paris")), at.atOffset(ZoneOffset.ofHours(-5)));
      case 12 ->
          this.<Object>pick(
              Duration.ofNanos(number()),
              LocalDate.ofEpochDay(number() >> 34),
              Period.ofDays((int) number()));
      case 13 -> pick(Suit.values());
      case 14 ->
          this.<Object>pick(
              URI.create("a:b"),
              Locale.CANADA,
              Year.of(2020),
              OptionalLong.of(number()),
              Currency.getInstance("EUR"));
      default -> text();
    };
  }

  /** A key whose hash is the same in every copy. */
  private Object key() {
    return random.nextInt(4) == 0 ? new Box<>(new Leaf(number(), 1, 'k')) : scalar();
  }

  private <T> List<T> several(Supplier<T> element) {
    return Stream.generate(element)
        .limit(pick(0, 1, 2, 3, 5))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private <T> List<T> list(Supplier<T> element) {
    List<T> all = several(element);
    return switch (random.nextInt(9)) {
      case 0 -> new LinkedList<>(all);
      case 1 -> List.copyOf(all);
      case 2 -> all.stream().toList();
      case 3 -> Collections.unmodifiableList(random.nextBoolean() ? all : new LinkedList<>(all));
      case 4 -> Collections.synchronizedList(all);
      case 5 -> new CopyOnWriteArrayList<>(all);
      case 6 -> all.isEmpty() ? Collections.emptyList() : Collections.singletonList(all.get(0));
      default -> all;
    };
  }

  private Collection<Object> collection(Supplier<Object> element) {
    return switch (random.nextInt(9)) {
      case 0 -> new ArrayDeque<>(several(element));
      case 1 -> new ConcurrentLinkedQueue<>(several(element));
      case 2 -> new ArrayBlockingQueue<>(7, false, several(element));
      case 3 -> Arrays.asList(several(element).toArray());
      case 4 -> new Vector<>(several(element));
      default -> list(element);
    };
  }

  private <T> Set<T> set(Supplier<T> element) {
    List<T> all = several(element);
    Set<T> set =
        this.<Set<T>>pick(
            new HashSet<>(),
            new HashSet<>(200),
            new HashSet<>(2),
            new LinkedHashSet<>(),
            ConcurrentHashMap.newKeySet());
    set.addAll(all);
    return pick(set, set, Set.copyOf(all), Collections.unmodifiableSet(set));
  }

  private <K, V> Map<K, V> map(Supplier<K> key, Supplier<V> value) {
    Map<K, V> map =
        this.<Map<K, V>>pick(
            new HashMap<>(),
            new HashMap<>(200),
            new LinkedHashMap<>(),
            new LinkedHashMap<>(4, 1, true),
            new ConcurrentHashMap<>());
    several(key).forEach(each -> map.put(each, value.get()));
    return pick(
        map,
        map,
        Map.copyOf(map),
        Collections.unmodifiableMap(map),
        Collections.synchronizedMap(map));
  }

  private Object sorted() {
    Comparator<String> order =
        pick(
            null,
            Comparator.<String>reverseOrder(),
            String.CASE_INSENSITIVE_ORDER,
            String.CASE_INSENSITIVE_ORDER.reversed());
    Collection<String> texts =
        this.<Collection<String>>pick(
            new TreeSet<>(order), new PriorityQueue<>(order), new ConcurrentSkipListSet<>(order));
    texts.addAll(several(this::text));
    SortedMap<String, Object> map = new TreeMap<>(order);
    texts.forEach(text -> map.put(text, scalar()));
    EnumSet<Suit> suits = EnumSet.noneOf(Suit.class);
    suits.addAll(several(() -> pick(Suit.values())));
    EnumMap<Suit, Object> bySuit = new EnumMap<>(Suit.class);
    suits.forEach(suit -> bySuit.put(suit, scalar()));
    return pick(texts, map, Collections.unmodifiableSortedMap(map), suits, bySuit);
  }

  private Object array(int depth) {
    return switch (random.nextInt(7)) {
      case 0 -> several(this::number).stream().mapToLong(n -> n).toArray();
      case 1 -> several(this::fraction).stream().mapToDouble(n -> n).toArray();
      case 2 -> text().toCharArray();
      case 3 -> text().getBytes(StandardCharsets.UTF_8);
      case 4 -> several(() -> tree(depth)).toArray(Tree[]::new);
      case 5 -> new int[][] {{(int) number()}, {}, null};
      default -> several(() -> orNull(depth)).toArray();
    };
  }

  @SuppressWarnings("UnnecessaryStringBuilder") // The builder is the value under test.
  private Object box(int depth) {
    return switch (random.nextInt(5)) {
      case 0 -> Optional.ofNullable(orNull(depth));
      case 1 -> share(new AtomicReference<>(orNull(depth)));
      case 2 ->
          share(
              this.<Object>pick(
                  new AtomicLong(number()), new StringBuilder(text()), new Date(number() >> 8)));
      case 3 -> Map.entry(key(), value(depth));
      default -> StatusReply.success(value(depth));
    };
  }

  private Tree tree(int depth) {
    if (depth == 0 || random.nextBoolean()) {
      return pick(Stump.ONLY, new Leaf(number(), (float) fraction(), (char) number()));
    }
    return new Fork(tree(depth - 1), tree(depth - 1), orNull(depth - 1));
  }

  private Typed typed(int depth) {
    return new Typed(
        list(this::number),
        map(() -> (int) number(), this::text),
        map(() -> pick(Suit.values()), this::fraction),
        set(this::text),
        random.nextInt(6) == 0 ? null : Optional.ofNullable(orNull(depth)),
        pick(Optional.empty(), Optional.of(Optional.empty()), Optional.of(Optional.of(number()))),
        this.<Number>pick(1, 1L, 1f, 1d, BigDecimal.ONE),
        new Box<>(tree(depth)),
        map(this::text, () -> value(depth)));
  }

  /** What it holds may lead back to it. */
  private Node node(int depth) {
    Node node = random.nextBoolean() ? new Node(null) : new NamedNode(text(), null);
    share(node);
    unfinished.add(node);
    node.held = orNull(depth);
    unfinished.remove(node);
    return node;
  }

  private Object unstorable() {
    hasUnstorable = true;
    int captured = random.nextInt();
    return pick(
        new Random(1),
        (Supplier<Integer>) () -> captured,
        new HashMap<>().keySet(),
        new TreeSet<>(Comparator.comparing(String::length)));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
