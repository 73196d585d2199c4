package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.cbor.CborOutput;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * One write of one value. Most values share nothing, and take one pass. If that pass meets an
 * object twice, a second one numbers such objects where they first appear.
 */
final class GraphWriter {
  private static final int FEW = 8;
  private static final Object[] NONE = {};

  final CborOutput cbor;

  /** The objects that an earlier pass met twice, each with its number once it is written. */
  private final @Nullable IdentityHashMap<Object, Integer> shared;

  // Most values are small, and need few of these, so each is made at its first use.
  private @Nullable Object[] few = NONE;
  private List<Class<?>> holders = List.of();
  private @Nullable Trace trace;
  private int met;
  private int objectsMet;
  private @Nullable Set<Object> many;
  private @Nullable IdentityHashMap<Object, Integer> metTwice;
  private @Nullable Set<Object> open;
  private @Nullable Set<Object> insideJacksons;
  private int numbered;
  private int depth;
  private boolean cyclic;
  private boolean beyondJackson;

  GraphWriter(byte[] buffer) {
    cbor = new CborOutput(buffer);
    shared = null;
  }

  private GraphWriter(GraphWriter first) {
    cbor = new CborOutput(first.cbor.buffer());
    shared = first.metTwice;
    holders = first.holders;
    beyondJackson = true;
  }

  /** The writer for a second pass, or null if none is needed. */
  @Nullable GraphWriter secondPass() {
    return metTwice == null ? null : new GraphWriter(this);
  }

  Trace trace() {
    if (trace == null) {
      trace = new Trace();
    }
    return trace;
  }

  List<ActorRef<?>> refs() {
    return trace == null ? List.of() : List.copyOf(trace.refs());
  }

  boolean isCyclic() {
    return cyclic;
  }

  /** Whether the value holds something that Jackson's data binding would bring back altered. */
  boolean isBeyondJackson() {
    return beyondJackson;
  }

  void noteBeyondJackson() {
    beyondJackson = true;
  }

  /** Grows whenever an object with an identity is written. */
  int objectsMet() {
    return objectsMet;
  }

  /** The classes met so far whose source files may declare constants that the value holds. */
  List<Class<?>> holders() {
    return holders;
  }

  void noteHolder(Class<?> holder) {
    if (holders.isEmpty()) {
      holders = new ArrayList<>(2);
    }
    if (!holders.contains(holder)) {
      holders.add(holder);
    }
  }

  boolean isShared(Object value) {
    return shared != null && shared.containsKey(value);
  }

  void write(@Nullable Object value, Place place) throws IOException {
    if (value == null) {
      writeNull(place);
      return;
    }
    Place.Fit fit = place.fit(value.getClass());
    if (fit.implied() && fit.shape() instanceof Scalar<?> scalar && !scalar.mutable()) {
      scalar.write(value, this);
      return;
    }
    if (++depth >= DeepStack.SHALLOW) {
      DeepStack.reached(depth);
      if (depth > DeepStack.DEEPEST) {
        throw DeepStack.tooDeep();
      }
    }
    boolean identity = fit.shape().hasIdentity(value);
    objectsMet += identity ? 1 : 0;
    if (identity && shared != null && shared.containsKey(value)) {
      writeShared(value, place, fit, shared);
    } else if (!identity || meet(value)) {
      writeMarked(value, place, fit, 0);
    }
    depth--;
  }

  private void writeNull(Place place) {
    if (place.isOptional()) {
      beyondJackson = true;
      cbor.startObject();
      cbor.text(Markers.TYPE);
      cbor.text(Markers.NULL);
      cbor.text(Markers.VALUE);
      cbor.nothing();
      cbor.end();
    } else {
      cbor.nothing();
    }
  }

  private void writeShared(
      Object value, Place place, Place.Fit fit, IdentityHashMap<Object, Integer> numbers)
      throws IOException {
    if (open == null) {
      open = identitySet();
    }
    int number = numbers.getOrDefault(value, 0);
    if (number == 0) {
      numbers.put(value, ++numbered);
      open.add(value);
      writeMarked(value, place, fit, numbered);
      open.remove(value);
    } else {
      cyclic |= open.contains(value);
      cbor.startObject();
      cbor.text(Markers.SAME);
      cbor.integer(number);
      cbor.end();
    }
  }

  private void writeMarked(Object value, Place place, Place.Fit fit, int number)
      throws IOException {
    Shape shape = fit.shape();
    String constant = shape.constantName(value, this);
    Object with = shape.createdWith(value);
    boolean fields = shape.writesFields();
    boolean marked = number > 0 || constant != null || with != null || shape.hasMarkers();
    boolean implied = fit.implied() && !shape.needsType(value);
    beyondJackson |= marked || !(implied || place.suitsJackson(fit));
    if (!fields && !marked && implied) {
      shape.write(value, this);
      return;
    }
    if (!fields && !marked && place.names().usesPairs()) {
      cbor.startArray(2);
      cbor.text(fit.name());
      shape.write(value, this);
      return;
    }
    // In Jackson's places, only an object with its content under our key has our markers.
    boolean nested = fields && place.isJacksons();
    cbor.startObject();
    if (!implied && !(shape instanceof CodeShape code && !code.isNamed())) {
      cbor.text(fields && !nested ? place.names().key() : Markers.TYPE);
      cbor.text(fit.name());
    }
    if (number > 0) {
      cbor.text(Markers.SHARED);
      cbor.integer(number);
    }
    if (constant != null) {
      cbor.text(Markers.CONSTANT);
      cbor.text(constant);
    }
    if (with != null) {
      cbor.text(Markers.WITH);
      try {
        write(with, place.untyped());
      } catch (UnstorableValue e) {
        throw e.under(".comparator()"); // Nothing else that a container is created with can fail.
      }
    }
    shape.writeMarkers(value, this);
    if (!fields || nested) {
      cbor.text(Markers.VALUE);
    }
    if (nested) {
      cbor.startObject();
    }
    shape.write(value, this);
    if (nested) {
      cbor.end();
    }
    cbor.end();
  }

  /** Notes an object, and tells whether it is new. */
  private boolean meet(Object value) {
    if (insideJacksons != null && insideJacksons.contains(value)) {
      throw JacksonShape.splits(value);
    }
    if (hasMet(value)) {
      if (metTwice == null) {
        metTwice = new IdentityHashMap<>();
      }
      metTwice.put(value, 0);
      if (shared != null) {
        throw new UnstorableValue(
            "", "it changed while it was written", "Do not change a message once it is sent.");
      }
      return false;
    }
    if (met < FEW) {
      if (met == 0) {
        few = new Object[FEW];
      }
      few[met++] = value;
    } else {
      if (many == null) {
        many = identitySet();
      }
      many.add(value);
    }
    return true;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean hasMet(Object value) {
    for (int i = 0; i < met; i++) {
      if (few[i] == value) {
        return true;
      }
    }
    return many != null && many.contains(value);
  }

  /** Notes an object that Jackson has written, and that nothing else may therefore hold. */
  void meetInsideJacksons(Object value) {
    if (insideJacksons == null) {
      insideJacksons = identitySet();
    }
    if (hasMet(value) || !insideJacksons.add(value)) {
      throw JacksonShape.splits(value);
    }
  }

  private static Set<Object> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }
}
