"""The dashboard's pages. Start it with `locinv`, or `streamlit run app.py`."""

import streamlit as st

from locinv.ui import shell

shell.run(
    [
        st.Page("pages/design.py", title="Design", icon=":material/hub:", default=True),
        st.Page("pages/data.py", title="Data", icon=":material/table:"),
        st.Page("pages/compare.py", title="Compare", icon=":material/compare_arrows:"),
        st.Page("pages/decide.py", title="Decide", icon=":material/balance:"),
        st.Page("pages/sensitivity.py", title="Sensitivity", icon=":material/show_chart:"),
        st.Page("pages/stress.py", title="Stress test", icon=":material/crisis_alert:"),
        st.Page("pages/methods.py", title="Methods", icon=":material/function:"),
        # The sidebar leads to it, where there are starter values.
        st.Page("pages/assumptions.py", title="Assumptions", visibility="hidden"),
    ]
)
