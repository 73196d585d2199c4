package io.pekkocic.internal.line;

import static io.pekkocic.internal.line.Race.explore;

import org.junit.jupiter.api.Test;

/** The queue of letters, with writers and readers stopped half-way. */
final class InboxRaceTest {

  @Test
  void twoWritersLoseNothingAndKeepTheirOrder() {
    explore(
        () ->
            new Race() {
              final Letter start = Letter.marker();
              final Inbox inbox = new Inbox(start);

              @Override
              protected void oneThread() {
                inbox.append(letter("a"));
                inbox.append(letter("b"));
              }

              @Override
              protected void otherThread() {
                inbox.append(letter("X"));
              }

              @Override
              protected void afterwards() {
                String read = read(inbox, start);
                check(
                    read.length() == 3 && read.replace("X", "").equals("ab"),
                    "all arrive in order");
              }
            });
  }

  @Test
  void aWriterThatIsHalfWayHidesNoLaterLetterFromAReader() {
    explore(
        () ->
            new Race() {
              final Letter start = Letter.marker();
              final Inbox inbox = new Inbox(start);

              @Override
              protected void oneThread() {
                inbox.append(letter("slow"));
              }

              @Override
              protected void otherThread() {
                inbox.append(letter("X"));
                check(inbox.hasAfter(start), "the actor is scheduled");
                check(read(inbox, start).contains("X"), "a finished append is read");
              }
            });
  }

  @Test
  void lettersKeepTheirOrderWhileTheQueueIsHandedOn() {
    explore(
        () ->
            new Race() {
              final Letter start = Letter.marker();
              final Letter joint = Letter.marker();
              final Inbox former = new Inbox(start);
              final Inbox next = new Inbox(joint);

              @Override
              protected void oneThread() {
                former.continueIn(next, joint);
              }

              @Override
              protected void otherThread() {
                former.append(letter("a"));
                former.append(letter("b"));
                check(read(former, start).equals("ab"), "the former inbox can be read to the end");
              }

              @Override
              protected void afterwards() {
                check(read(next, start).equals("ab"), "both arrive in order");
              }
            });
  }

  private static Letter letter(String content) {
    return new Letter(content, null, null);
  }

  private static String read(Inbox inbox, Letter after) {
    StringBuilder read = new StringBuilder();
    inbox.forEachAfter(new Position(after, 0), (letter, index) -> read.append(letter.content()));
    return read.toString();
  }
}
