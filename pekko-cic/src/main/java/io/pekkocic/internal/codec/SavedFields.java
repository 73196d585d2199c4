package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.Manifests.Target;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.graph.Graphs;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Restores the saved fields of an actor: from stored fields, or from the whole state that the actor
 * had before. The class of that state may be gone.
 */
final class SavedFields {
  private final Formats formats;
  private final Function<Encoded, Object> decode;

  SavedFields(Formats formats, Function<Encoded, Object> decode) {
    this.formats = formats;
    this.decode = decode;
  }

  void assign(Encoded stored, Object holder, List<Field> fields) throws IOException {
    GraphFormat unbound = formats.unbound();
    if (stored.manifest().startsWith(GraphFormat.FIELDS)) {
      String version = stored.manifest().substring(GraphFormat.FIELDS.length());
      unbound.graphs().readFields(source(stored, migrationOf(holder, version)), holder, fields);
      return;
    }
    Format format = Wrapper.markedOn(stored) == null ? formats.thatWrote(stored) : null;
    if (format instanceof GraphFormat graph) {
      Target target = graph.targetOf(stored);
      if (isWhole(graph.jackson().manifests(), target, fields)) {
        assignWhole(decode.apply(stored), holder, fields);
      } else {
        graph.graphs().readFields(source(stored, migrationOf(target, holder)), holder, fields);
      }
    } else if (format instanceof JacksonFormat jackson
        && !isWhole(jackson.manifests(), jackson.manifests().targetOf(stored.manifest()), fields)) {
      JsonNode tree =
          jackson.treeOf(
              stored, migrationOf(jackson.manifests().targetOf(stored.manifest()), holder));
      formats.graphOf(jackson.id()).graphs().readBoundFields(tree, stored.refs(), holder, fields);
    } else {
      Object value = decode.apply(stored);
      if (isWhole(value.getClass(), fields)) {
        assignWhole(value, holder, fields);
      } else {
        assign(unbound.write(value), holder, fields);
      }
    }
  }

  private void assignWhole(Object value, Object holder, List<Field> fields) throws IOException {
    if (fields.get(0).getType().isInstance(value)) {
      Fields.write(fields.get(0), holder, value);
    } else { // As a Long for a long, or an Integer if that fits.
      GraphFormat unbound = formats.unbound();
      unbound.graphs().readOnlyField(source(unbound.write(value), null), holder, fields);
    }
  }

  private static boolean isWhole(Manifests manifests, Target target, List<Field> fields) {
    return manifests.canLoad(target) && isWhole(manifests.classOf(target), fields);
  }

  private static boolean isWhole(Class<?> stored, List<Field> fields) {
    return fields.size() == 1
        && (Fields.isJdk(stored) || fields.get(0).getType().isAssignableFrom(stored));
  }

  /** The former state's own migration, or else the holder's, for which that state is version 1. */
  private @Nullable UnaryOperator<JsonNode> migrationOf(Target former, Object holder) {
    return former.migration() != null ? former.migration() : migrationOf(holder, "");
  }

  private @Nullable UnaryOperator<JsonNode> migrationOf(Object holder, String version) {
    return formats
        .unbound()
        .jackson()
        .manifests()
        .targetOf(holder.getClass().getName() + version)
        .migration();
  }

  private static Graphs.Source source(Encoded stored, @Nullable UnaryOperator<JsonNode> migration) {
    return new Graphs.Source(stored.bytes(), stored.refs(), migration);
  }
}
