package dev.plancast.training.copy;

import static dev.plancast.training.copy.SparseFiles.PAGE_BYTES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Gives an empty B-tree its height in production, since the planner charges each search for every
 * level. The tree stays valid: each level is one page that points to the next, down to an empty
 * leaf. The layout is that of PostgreSQL's nbtree.h, unchanged since version 12.
 */
final class BtreeLevels {
  private static final int HEADER_BYTES = 24;
  private static final int SPECIAL = PAGE_BYTES - 16;
  private static final int PIVOT_BYTES = 8;
  private static final int LINE_POINTER_NORMAL = 1 << 15;
  private static final int ALTERNATIVE_TID = 0x2000;
  private static final int LEAF = 1;
  private static final int ROOT = 2;
  private static final int MAGIC = 0x053162;
  private static final int VERSION = 4;

  /** The share of an inner page that a build fills. */
  private static final double INNER_FILL = 0.7;

  private BtreeLevels() {}

  /** Returns the levels above the leaves. Only a superuser could read that in production. */
  static int height(long pages, double entryBytes) {
    double fanOut = Math.max(2, PAGE_BYTES * INNER_FILL / entryBytes);
    return pages <= 2 ? 0 : (int) Math.ceil(Math.log(pages - 1.0) / Math.log(fanOut));
  }

  /**
   * Rewrites an index that has nothing but its first page. The server must not have read it yet.
   */
  static void write(Path file, int height) throws IOException {
    if (height == 0 || Files.size(file) != PAGE_BYTES) {
      return;
    }
    ByteBuffer tree = ByteBuffer.allocate((height + 2) * PAGE_BYTES).order(ByteOrder.nativeOrder());
    tree.put(Files.readAllBytes(file)).position(HEADER_BYTES);
    if (tree.getInt() != MAGIC || tree.getInt() != VERSION) {
      return;
    }
    // The root and its level, and the same again as the fast root.
    tree.putInt(1).putInt(height).putInt(1).putInt(height);
    for (int block = 1; block <= height + 1; block++) {
      ByteBuffer page = tree.slice(block * PAGE_BYTES, PAGE_BYTES).order(ByteOrder.nativeOrder());
      int level = height + 1 - block;
      int upper = level == 0 ? SPECIAL : SPECIAL - PIVOT_BYTES;
      page.putShort(12, (short) (level == 0 ? HEADER_BYTES : HEADER_BYTES + Integer.BYTES));
      page.putShort(14, (short) upper)
          .putShort(16, (short) SPECIAL)
          .putShort(18, tree.getShort(18));
      page.putInt(SPECIAL + 8, level);
      page.putShort(SPECIAL + 12, (short) (level == 0 ? LEAF : block == 1 ? ROOT : 0));
      if (level > 0) {
        page.putInt(HEADER_BYTES, upper | LINE_POINTER_NORMAL | (PIVOT_BYTES << 17));
        page.putShort(upper + 2, (short) (block + 1));
        page.putShort(upper + 6, (short) (PIVOT_BYTES | ALTERNATIVE_TID));
      }
    }
    Files.write(file, tree.array());
  }
}
