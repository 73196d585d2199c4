package io.pekkocic.tools.cli;

import io.pekkocic.tools.inspect.GroupView;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.report.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Prints one group of a store for people. */
final class GroupReport {
  private static final int MAX_MEMBERS = 30;

  private final Output output;

  GroupReport(Output output) {
    this.output = output;
  }

  void print(GroupView group) {
    if (output.isJson()) {
      return;
    }
    output.say("Group " + Json.write(group.group()));
    if (group.lines().isEmpty()) {
      output.say("It has stored no line yet.");
    } else {
      output.table(lines(group.lines()));
    }
    if (!group.members().isEmpty()) {
      output.say("");
      printMembers(group);
    }
    output.say("");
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

  private void printMembers(GroupView group) {
    List<MemberView> members = group.members();
    output.say(
        members.size() <= MAX_MEMBERS
            ? "Members in line " + group.line()
            : "The %d largest of %d members in line %d (--json lists all)"
                .formatted(MAX_MEMBERS, members.size(), group.line()));
    Table table =
        new Table("Member", "Parent", "Stopped", "State bytes", "Stashed", "In transit to it");
    members.stream()
        .sorted(Comparator.comparingLong(m -> -(m.stateBytes() + m.inTransitBytes())))
        .limit(MAX_MEMBERS)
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
    printSetAside(members);
    members.forEach(this::printContents);
  }

  private void printSetAside(List<MemberView> members) {
    if (members.stream().allMatch(member -> member.setAside().isEmpty())) {
      return;
    }
    output.say("");
    output.say("Messages set aside");
    for (MemberView member : members) {
      member
          .setAside()
          .forEach(it -> output.say("  for " + Json.write(member.id()) + "  " + Json.write(it)));
    }
  }

  private void printContents(MemberView member) {
    MemberView.Contents contents = member.contents();
    if (contents == null) {
      return;
    }
    output.say("");
    output.say("Member " + Json.write(member.id()));
    var state = contents.state();
    output.say("  state       " + (state == null ? "none" : Json.write(state)));
    if (!contents.children().isEmpty()) {
      output.say("  children    " + Json.write(contents.children()));
    }
    contents.stash().forEach(message -> output.say("  stashed     " + Json.write(message)));
    contents.messages().forEach(message -> output.say("  in transit  " + Json.write(message)));
  }
}
