"""The model and the methods in brief."""

import streamlit as st

from locinv.ui import layout

_MODEL = r"""
Open DCs, each at one level with capacity $b$ and fixed cost $f$, and give each customer to one of
them. A DC then faces its customers' yearly demands $\mu$ and variances $\sigma^2$, and holds $z$
standard deviations of safety stock for its lead time $l$, in years:

$$
D = \sum_k \mu_k \qquad V = \sum_k \sigma_k^2 \qquad SS = z \sqrt{l\,V}
$$

The aim is the least yearly cost, summed over the open DCs:

$$
\underbrace{f}_{\text{fixed}}
+ \underbrace{\sum_k c_k \mu_k}_{\text{outbound}}
+ \underbrace{a D + g \frac{D}{Q}}_{\text{inbound}}
+ \underbrace{p \frac{D}{Q}}_{\text{ordering}}
+ \underbrace{h \frac{Q}{2}}_{\text{cycle stock}}
+ \underbrace{h\,SS}_{\text{safety stock}}
+ \underbrace{s \sum_k \mu_k \max(t_k - u_k, 0)}_{\text{late delivery}}
$$

A unit costs $c$ to deliver, $a$ to bring in, $h$ to hold for a year, and $s$ for each day that its
transit time $t$ exceeds the promised time $u$. An order costs $p$ to place and $g$ to ship. The
best order size $Q$ depends on what capacity limits:

$$
\begin{aligned}
\text{throughput:}\quad & D \le b & Q &= \sqrt{2(p + g)D/h} \\
\text{storage:}\quad & Q + SS \le b & Q &= \min\left(\sqrt{2(p + g)D/h},\; b - SS\right)
\end{aligned}
$$

The square roots reward pooling customers in few DCs, and the lanes reward many. The model is
Ahmadi Javid and Azad's.
"""

_METHODS = """
- **Default heuristic.** One core opens, closes and resizes DCs and anneals the customers into
  place. The other proves a lower bound by Lagrangian relaxation and branching.
- **Outer approximation.** Secants stand in for the square roots from below, so that HiGHS's answer
  is a lower bound. Each round adds breakpoints where the last answer lay, until the true cost
  meets the bound.
- **Exact method.** The outer approximation and the Lagrangian branching side by side. The higher
  bound counts.
- **The paper's three.** From a random design they close a DC, replace one, or exchange customers.
  Annealing sometimes accepts a dearer design, tabu search forbids undoing a recent move, and the
  hybrid does both. None of the printed moves adds a DC or moves one customer alone, so they end
  far from the best. The **transfer move**, which is ours, does both.
"""


def formulas() -> None:
    with layout.card("model", "The model"):
        st.markdown(_MODEL)
    with layout.card("methods", "The methods"):
        st.markdown(_METHODS)
