from itertools import product

import pytest

import tutor
from solutions.errors import DataError
from solutions.trials.randomisation import METHOD, properties_of_blocks

COUNTS = {"intervention": [10, 12, 9, 13], "control": [11, 10, 12, 9]}


def solved(**data):
    return tutor.solve("randomisation", {"block_size": 4, **data}).values


@pytest.mark.parametrize("seed", range(10))
def test_blocks_and_strata_match_a_listing_of_them(seed):
    data = tutor.question(f"randomisation:{seed}").data
    values, size, sequence = solved(**data), data["block_size"], data["sequence"]
    blocks = ["".join(block) for block in product("IC", repeat=size) if block.count("I") == size / 2]
    begun = sequence[len(sequence) // size * size :]
    following = [block[len(begun)] for block in blocks if block.startswith(begun)]
    assert values["patterns"] == len(blocks)
    assert values["next_probability"] == pytest.approx(following.count("I") / len(following))
    assert values["strata"] == len(list(product(*map(range, data["levels"]))))


@pytest.mark.parametrize(("sequence", "chance"), [("icci ci", 0.5), ("ICCI", 0.5), ("I,C,C", 1), ("II", 0)])
def test_a_sequence_is_read_however_it_is_spaced(sequence, chance):
    assert solved(sequence=sequence)["next_probability"] == chance


@pytest.mark.parametrize(("patients", "most", "verdict"), [(96, 6, "within"), (95, 5, "too_many")])
def test_each_stratum_must_fill_four_blocks(patients, most, verdict):
    values = solved(patients=patients, levels=[2, 3])
    assert (values["most_strata"], values["feasible"]) == (most, verdict)


@pytest.mark.parametrize(
    ("levels", "totals", "arm"),
    [([1, 0, 1, 0], [19, 23], "intervention"), ([1, 0, 0, 1], [23, 20], "control")],
)
def test_minimisation_favours_the_arm_with_fewer_similar_patients(levels, totals, arm):
    values = solved(**COUNTS, new_patient=levels)
    assert (values["totals"], values["preferred"]) == (totals, arm)


@pytest.mark.parametrize(
    ("data", "field"),
    [
        ({"block_size": 5}, "block_size"),
        ({"sequence": "IIIC"}, "sequence"),
        ({"sequence": "IXC"}, "sequence"),
        ({"levels": [2, 0]}, "levels"),
        (COUNTS, "new_patient"),
        (COUNTS | {"new_patient": [0, 0, 0, 0]}, "new_patient"),
    ],
)
def test_impossible_schemes_are_refused(data, field):
    with pytest.raises(DataError) as error:
        solved(**data)
    assert error.value.field == field


@pytest.mark.parametrize("size", [2, 4, 6, 8])
def test_the_properties_of_blocks_agree_with_a_list_of_every_sequence(size):
    w = METHOD.work({"block_size": size, "levels": [2, 3]})
    properties_of_blocks(w)
    sequences = list(product("IC", repeat=size))
    blocks = [block for block in sequences if block.count("I") == size // 2]
    certain = [block for block in blocks if sum(other[:-2] == block[:-2] for other in blocks) == 1]
    lead = max(block[:n].count("I") - block[:n].count("C") for block in blocks for n in range(size))
    assert w["even_split"] == pytest.approx(len(blocks) / len(sequences))
    assert w["foreseen"] == pytest.approx(len(certain) / len(blocks))
    assert w["largest_gap"] == 6 * lead
