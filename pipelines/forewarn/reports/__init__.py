"""Pages and workbooks for people to read: one company's analysis, and the portfolio dashboard."""
