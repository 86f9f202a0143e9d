// The Schur matrix of sparse constraints, as SchurPlan in @sdproj/linalg defines it. Each lane holds a term.
#include "lanes.h"
#include "threads.h"
#include "vector.h"

namespace {

// Vectors of each term in one pass over the slots.
constexpr int PASS_VECTORS = 8;
// In multiplications of a product, about what one pair of terms costs.
constexpr double PAIR_COST = 16;

// The fields are in the order of PLAN_FIELDS in src/sparse-kernels.ts.
struct Plan {
  const int *cell_offset, *cell_size, *cell_terms, *cell_slots;
  const int *term_constraint, *term_entries, *term_slot_end, *term_vectors;
  const int *entry_slot, *slot_row, *slot_col, *vector_entries, *vector_index;
  const double *entry_value, *vector_value;
  int cells;

  int slots(int cell) const { return cell_slots[cell + 1] - cell_slots[cell]; }
  int vectors(int term) const { return term_vectors[term + 1] - term_vectors[term]; }

  // Whether slots recur often enough that their values are worth storing.
  bool stores_slots(int cell) const {
    return term_entries[cell_terms[cell + 1]] - term_entries[cell_terms[cell]] > 1.5 * slots(cell);
  }
};

// G + G' at a slot, where G is the sum of the outer products (P u)(Q v)'.
struct SlotValues {
  const int *slot_row, *slot_col;
  const Lanes* products;
  int width;

  __attribute__((always_inline)) void add_to(Lanes& sum, int slot) const {
    const Lanes *row = products + width * slot_row[slot], *col = products + width * slot_col[slot];
    int q = 0;
    do sum.add(row[q], col[q ^ 1]);
    while (++q < width);
  }
};

// out = B x, for a block B of order n and a sparse vector x.
HOT void combine_columns(int n, const double* B, int count, const int* index, const double* value,
                         double* out) {
  scale(n, 0, out);
  for (; count >= 4; count -= 4, index += 4, value += 4) {
    const double* columns[4];
    Pair factors[4];
    UNROLL for (int j = 0; j < 4; j++) {
      columns[j] = B + n * index[j];
      factors[j] = both(value[j]);
    }
    for (int i = 0; i + 1 < n; i += 2) {
      Pair sum = pair_at(out + i);
      UNROLL for (int j = 0; j < 4; j++) sum += factors[j] * pair_at(columns[j] + i);
      pair_at(out + i) = sum;
    }
    if (n % 2) {
      UNROLL for (int j = 0; j < 4; j++) out[n - 1] += factors[j][0] * columns[j][n - 1];
    }
  }
  for (int j = 0; j < count; j++) add_columns(n, 1, 1, B + n * index[j], 0, value + j, 0, out);
}

// One thread's assembly. Its group is up to LANES terms l of one cell, in their order.
struct Assembly {
  const Plan& plan;
  const double *P, *Q;
  View M;
  double* column;
  // Row i holds entry i of P u, Q v, P u, Q v, ..., `width` of them.
  Lanes* products;
  // G + G' on the cell's slots, where G = P A_l Q.
  Lanes* stored;
  int width = 0, size = 0;
  int terms[LANES] = {}, constraints[LANES] = {};

  double& entry(int k, int l) const { return M.data[max(k, l) + min(k, l) * M.across]; }

  HOT void form_product(int cell, int lane, int q, int vector) {
    const int n = plan.cell_size[cell], step = width;
    Lanes* out = products + q;
    if (lane >= size || vector >= plan.vectors(terms[lane])) {
      for (int i = 0; i < n; i++, out += step) (*out)[lane] = 0;
      return;
    }
    const int* range = plan.vector_entries + plan.term_vectors[terms[lane]] + vector;
    const int first = range[0], count = range[1] - first;
    const double* block = (q % 2 ? Q : P) + plan.cell_offset[cell];
    if (count != 1)
      combine_columns(n, block, count, plan.vector_index + first, plan.vector_value + first, column);
    const double* source = count == 1 ? block + n * plan.vector_index[first] : column;
    const double factor = count == 1 ? plan.vector_value[first] : 1;
    for (int i = 0; i < n; i++, out += step) (*out)[lane] = factor * source[i];
  }

  SlotValues slot_values() const { return {plan.slot_row, plan.slot_col, products, width}; }

  HOT void store_slots(int first, int end, bool fresh) {
    const SlotValues values = slot_values();
    Lanes* out = stored;
    for (int slot = first; slot < end; slot++, out++) {
      Lanes sum = Lanes::zero();
      if (!fresh) sum.set(*out);
      values.add_to(sum, slot);
      out->set(sum);
    }
  }

  // Adds <A_k, G> to M[k, l], for each term l of the group and each k from l on.
  template <bool STORED>
  HOT void add_inner_products(int cell) {
    const SlotValues values = slot_values();
    const Lanes* by_slot = stored - plan.cell_slots[cell];
    const int *entry_slot = plan.entry_slot, end = plan.cell_terms[cell + 1];
    const double* entry_value = plan.entry_value;
    int last_constraint = 0;
    double* columns[LANES];
    for (int lane = 0; lane < size; lane++) {
      last_constraint = max(last_constraint, constraints[lane]);
      columns[lane] = &M(0, constraints[lane]);
    }
    for (int term = terms[0], reached = 0, e = plan.term_entries[term]; term < end; term++) {
      Lanes sum = Lanes::zero();
      for (const int stop = plan.term_entries[term + 1]; e < stop; e++) {
        if (STORED) sum.add(entry_value[e], by_slot[entry_slot[e]]);
        else {
          Lanes value = Lanes::zero();
          values.add_to(value, entry_slot[e]);
          sum.add(entry_value[e], value);
        }
      }
      if (reached < size && terms[reached] == term) reached++;
      const int k = plan.term_constraint[term];
      if (reached == LANES && k >= last_constraint) {
        UNROLL for (int lane = 0; lane < LANES; lane++) columns[lane][k] += sum.pairs[lane / 2][lane % 2];
      } else {
        UNROLL for (int lane = 0; lane < LANES; lane++) {
          if (lane < reached) entry(k, constraints[lane]) += sum.pairs[lane / 2][lane % 2];
        }
      }
    }
  }

  HOT void add_group(int cell) {
    int vectors = 0;
    for (int lane = 0; lane < size; lane++) vectors = max(vectors, plan.vectors(terms[lane]));
    const bool storing = plan.stores_slots(cell);
    for (int done = 0; done < vectors; done += PASS_VECTORS) {
      width = min(PASS_VECTORS, vectors - done);
      for (int q = 0; q < width; q++) {
        for (int lane = 0; lane < LANES; lane++) form_product(cell, lane, q, done + q);
      }
      if (storing) store_slots(plan.cell_slots[cell], plan.term_slot_end[terms[0]], done == 0);
      else add_inner_products<false>(cell);
    }
    if (storing) add_inner_products<true>(cell);
    size = 0;
  }

  // A term of a 1 x 1 cell has one entry, which holds half its value.
  HOT void add_scalar(int cell, int term) {
    const int offset = plan.cell_offset[cell], l = plan.term_constraint[term];
    const double* value = plan.entry_value + plan.term_entries[term];
    const double factor = 4 * *value * P[offset] * Q[offset];
    const int *k = plan.term_constraint + term, *end = plan.term_constraint + plan.cell_terms[cell + 1];
    for (; k < end; k++, value++) entry(*k, l) += factor * *value;
  }

  // Every cell has its constraints in the same order, so different parts never write the same entry of M.
  HOT void add_part(int cell, int part, int parts) {
    for (int term = plan.cell_terms[cell]; term < plan.cell_terms[cell + 1]; term++) {
      const int l = plan.term_constraint[term];
      if ((l / LANES & (parts - 1)) != part) continue;
      if (plan.cell_size[cell] == 1) add_scalar(cell, term);
      else if (plan.vectors(term) > 0) {
        terms[size] = term;
        constraints[size++] = l;
        if (size == LANES) add_group(cell);
      }
    }
    if (size > 0) add_group(cell);
  }
};

// The room that each thread needs, and how many threads there are.
struct Needs {
  int order = 0, slots = 0, threads;

  explicit Needs(const Plan& plan) {
    double work = 0;
    for (int cell = 0; cell < plan.cells; cell++) {
      const int *terms = plan.cell_terms + cell,
                entries = plan.term_entries[terms[1]] - plan.term_entries[terms[0]];
      order = max(order, plan.cell_size[cell]);
      if (plan.stores_slots(cell)) slots = max(slots, plan.slots(cell));
      work += double(terms[1] - terms[0]) * (PAIR_COST * (terms[1] - terms[0]) + entries) / 2;
    }
    threads = threads_for(work);
  }

  double doubles() const { return LANES * ((PASS_VECTORS + 1.0) * order + slots); }
};

}  // namespace

EXPORT("schurWorkspace") double schur_workspace(const Plan& plan) {
  const Needs needs(plan);
  return needs.threads * needs.doubles();
}

EXPORT("sparseSchur")
void sparse_schur(const Plan& plan, int m, double* P, double* Q, double* M, double* work) {
  parallel_for(m, double(m) * m, [=](int j) { scale(m - j, 0, M + j + j * m); });
  const Needs needs(plan);
  int parts = 1;
  while (needs.threads > 1 && parts < 4 * needs.threads) parts *= 2;
  parallel_with_room(parts, needs.threads, work, int(needs.doubles()), [&](int part, double* room) {
    Lanes* lanes = reinterpret_cast<Lanes*>(room) + needs.order;
    Assembly assembly{plan, P, Q, column_major(M, m), room, lanes, lanes + PASS_VECTORS * needs.order};
    for (int cell = 0; cell < plan.cells; cell++) assembly.add_part(cell, part, parts);
  });
}
