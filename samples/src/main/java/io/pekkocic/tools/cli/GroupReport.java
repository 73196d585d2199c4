package io.pekkocic.tools.cli;

import io.pekkocic.tools.inspect.GroupView;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.inspect.SortedTexts;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.report.Table;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Prints one group of a store. It takes the members in any order, and keeps few in memory. */
final class GroupReport implements Closeable {
  private static final int MAX_MEMBERS = 30;

  private final Output output;
  private final PriorityQueue<MemberView> largest =
      new PriorityQueue<>(
          Comparator.comparingLong((MemberView m) -> m.stateBytes() + m.inTransitBytes())
              .thenComparing(MemberView::id, Comparator.reverseOrder()));
  private final SortedTexts setAside = new SortedTexts();
  private final SortedTexts details = new SortedTexts();
  private long members;

  GroupReport(Output output) {
    this.output = output;
  }

  void add(MemberView member) throws IOException {
    if (output.isJson()) {
      details.add(member.id(), Json.write(member));
      return;
    }
    members++;
    largest.add(member.countsOnly());
    if (largest.size() > MAX_MEMBERS) {
      largest.remove();
    }
    if (!member.setAside().isEmpty()) {
      setAside.add(member.id(), describeSetAside(member));
    }
    MemberView.Contents contents = member.contents();
    if (contents != null) {
      details.add(member.id(), describe(member.id(), contents));
    }
  }

  void print(GroupView group) throws IOException {
    if (output.isJson()) {
      printJson(group);
      return;
    }
    output.say("Group " + Json.write(group.group()));
    if (group.lines().isEmpty()) {
      output.say("It has stored no line yet.");
    } else {
      output.table(lines(group.lines()));
    }
    printPinned(
        "Savepoints and history",
        Stream.concat(group.savepoints().stream(), group.history().stream()).toList());
    if (members > 0) {
      printMembers(group);
    }
    if (!setAside.isEmpty()) {
      output.say("");
      output.say("Messages set aside");
      setAside.drainTo(this::sayLines);
    }
    details.drainTo(this::sayLines);
    output.say("");
  }

  @Override
  public void close() throws IOException {
    try {
      setAside.close();
    } finally {
      details.close();
    }
  }

  /** The members come last in the group's object, and are written one by one. */
  private void printJson(GroupView group) throws IOException {
    PrintWriter out = output.results();
    String head = Json.write(group);
    out.append(head, 0, head.length() - 1).append(",\"members\":[");
    AtomicBoolean first = new AtomicBoolean(true);
    details.drainTo(member -> out.append(first.getAndSet(false) ? "" : ",").append(member));
    out.println("]}");
  }

  private static Table lines(List<GroupView.Line> lines) {
    Table table = new Table("Line", "Stored at", "Members", "In transit", "Bytes", "Check");
    for (GroupView.Line line : lines) {
      String number = Long.toString(line.line()); // As it is typed, with no separators.
      String damage = line.damage();
      if (damage == null) {
        String storedAt = String.valueOf(line.storedAt());
        table.row(number, storedAt, line.members(), line.inTransit(), line.bytes(), "whole");
      } else {
        table.row(number, "", "", "", "", damage);
      }
    }
    return table;
  }

  private void printPinned(String title, List<GroupView.Pinned> lines) {
    if (lines.isEmpty()) {
      return;
    }
    Table table = new Table("Line", "Stored at", "Savepoint", "Bytes", "Check");
    for (GroupView.Pinned line : lines) {
      table.row(
          Long.toString(line.line()),
          Objects.toString(line.storedAt(), ""),
          Objects.toString(line.name(), ""),
          line.bytes(),
          Objects.toString(line.damage(), "whole"));
    }
    output.say("");
    output.say(title);
    output.table(table);
  }

  private void printMembers(GroupView group) {
    output.say("");
    output.say(
        members <= MAX_MEMBERS
            ? "Members in line " + group.line()
            : "The %d largest of %d members in line %d (--json lists all)"
                .formatted(MAX_MEMBERS, members, group.line()));
    Table table =
        new Table("Member", "Parent", "Stopped", "State bytes", "Stashed", "In transit to it");
    largest.stream()
        .sorted(Comparator.comparing(MemberView::id))
        .forEach(
            m ->
                table.row(
                    m.id(),
                    Objects.toString(m.parent(), ""),
                    m.stopped() ? "yes" : "",
                    m.stateBytes(),
                    m.stashed(),
                    m.inTransit()));
    output.table(table);
  }

  private static String describeSetAside(MemberView member) {
    StringJoiner text = new StringJoiner("\n");
    member
        .setAside()
        .forEach(it -> text.add("  for " + Json.write(member.id()) + "  " + Json.write(it)));
    return text.toString();
  }

  private static String describe(String id, MemberView.Contents contents) {
    StringJoiner text = new StringJoiner("\n").add("").add("Member " + Json.write(id));
    var state = contents.state();
    text.add("  state       " + (state == null ? "none" : Json.write(state)));
    if (!contents.children().isEmpty()) {
      text.add("  children    " + Json.write(contents.children()));
    }
    contents.stash().forEach(message -> text.add("  stashed     " + Json.write(message)));
    contents.messages().forEach(message -> text.add("  in transit  " + Json.write(message)));
    return text.toString();
  }

  private void sayLines(String text) {
    text.lines().forEach(output::say);
  }
}
