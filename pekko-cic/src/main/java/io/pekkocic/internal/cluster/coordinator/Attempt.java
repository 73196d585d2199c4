package io.pekkocic.internal.cluster.coordinator;

import io.pekkocic.internal.cluster.wire.Cut;
import io.pekkocic.internal.cluster.wire.Frame;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One try to commit the work of some nodes that depend on each other.
 *
 * <p>Usually the first cut is a line, and each node writes its part. A node that has to leave out
 * work which others have had mail from refuses, and the cut is offered again without that work.
 * Cuts only shrink, so this ends.
 */
final class Attempt {
  /**
   * What an attempt had to leave out. It holds for the next one, as long as the same nodes take
   * part with the same revisions.
   */
  record Findings(Map<Integer, Long> revisions, Map<Integer, Map<String, Long>> leftOut) {}

  private final Map<Session, Frame.Summary> summaries = new LinkedHashMap<>();
  private final Map<Session, Frame.Prepared> prepared = new LinkedHashMap<>();
  private final long round;
  private final Findings findings;
  private long id;
  private int answers;

  Attempt(List<Session> nodes, long round) {
    this.round = round;
    Map<Integer, Long> revisions = new HashMap<>();
    for (Session node : nodes) {
      summaries.put(node, node.summary());
      revisions.put(node.id, node.summary().revision());
      node.attempt = this;
    }
    Findings last = nodes.get(0).findings;
    findings =
        last != null && last.revisions().equals(revisions)
            ? last
            : new Findings(revisions, new HashMap<>());
    nodes.forEach(node -> node.findings = findings);
  }

  /** Offers the cut under a new id. */
  void propose(long newId) {
    id = newId;
    answers = 0;
    prepared.clear();
    Map<Integer, Cut.Part> parts = new LinkedHashMap<>();
    summaries.forEach(
        (node, summary) ->
            parts.put(
                node.id,
                new Cut.Part(
                    summary.number(), findings.leftOut().getOrDefault(node.id, Map.of()))));
    Frame prepare = new Frame.Prepare(id, new Cut(round, parts));
    nodes().forEach(node -> node.link.send(prepare));
  }

  void refused(Session node, Frame.Refused refused) {
    if (refused.attempt() == id) {
      answers++;
      Map<String, Long> leftOut =
          findings.leftOut().computeIfAbsent(node.id, first -> new HashMap<>());
      refused.leftOut().forEach((member, first) -> leftOut.merge(member, first, Math::min));
    }
  }

  void prepared(Session node, Frame.Prepared answer) {
    if (answer.attempt() == id) {
      answers++;
      prepared.put(node, answer);
    }
  }

  long id() {
    return id;
  }

  Set<Session> nodes() {
    return summaries.keySet();
  }

  boolean isAnswered() {
    return answers == summaries.size();
  }

  /** Returns each node's answer, if none has refused. */
  Optional<Map<Session, Frame.Prepared>> agreed() {
    return prepared.size() == summaries.size() ? Optional.of(prepared) : Optional.empty();
  }

  /** Lets go of the nodes. If they agreed, their summaries need no other attempt. */
  @SuppressWarnings("ReferenceEquality")
  void end() {
    boolean agreed = agreed().isPresent();
    summaries.forEach(
        (node, summary) -> {
          node.attempt = null;
          node.served = agreed && node.summary == summary && round >= summary.round();
        });
  }

  void abort() {
    end();
    nodes().forEach(node -> node.link.send(new Frame.Aborted(id)));
  }
}
