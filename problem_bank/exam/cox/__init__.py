"""Cox models and case-cohort studies, in the exam style."""
