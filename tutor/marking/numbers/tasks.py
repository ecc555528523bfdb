def mark_task(part, text, earlier, method_marks):
    import re

    from tutor.marking.grading import mark_part
    from tutor.marking.mark import Mark

    pieces = [text] if len(part.results) == 1 else [p.rpartition(" = ")[2] for p in re.split(r"; (?=[^;=]* = )", text)]
    marks = [mark_part(r, t, {}, method_marks)[0] for r, t in zip(part.results, pieces)]
    score = sum(m.score for m in marks)
    return Mark("correct" if score == part.marks else "partial", score, part.marks), None
