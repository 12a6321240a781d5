use super::{LESSONS, Lesson};
use crate::figures::charts::tests::assert_sound;

fn starts(lesson: &Lesson) -> Vec<f64> {
    lesson.knobs.iter().map(|knob| knob.start).collect()
}

#[test]
fn every_lesson_is_sound_at_every_corner_of_its_knobs() {
    for lesson in LESSONS {
        for corner in 0..1 << lesson.knobs.len() {
            let ends = lesson.knobs.iter().enumerate().map(|(i, knob)| [knob.min, knob.max][corner >> i & 1]);
            let values: Vec<_> = ends.collect();
            let scene = lesson.scene(corner as u32, &values).unwrap();
            scene.figures.iter().for_each(assert_sound);
            let cells = scene.figures.iter().flat_map(|figure| &figure.table.rows).flatten();
            let mut texts = cells.chain(scene.readings.iter().map(|reading| &reading.1));
            assert!(texts.all(|text| text != "–"), "{} {values:?}", lesson.id);
            assert_eq!(lesson.check(&scene.values), Ok(()));
            for handle in &scene.handles {
                let ([low, high], share) = (handle.across.ends, handle.at[0]);
                assert!(handle.at.iter().all(|share| (0.0..=1.0).contains(share)), "{handle:?}");
                assert!((low + share * (high - low) - values[handle.across.knob]).abs() < 1e-9, "{handle:?}");
            }
        }
    }
}

#[test]
fn the_seed_decides_the_scene() {
    for lesson in LESSONS {
        let [first, again, other] =
            [1, 1, 2].map(|seed| format!("{:?}", lesson.scene(seed, &starts(lesson)).unwrap().figures));
        assert!(first == again && first != other, "{}", lesson.id);
    }
}

#[test]
fn values_that_no_knob_can_give_are_refused() {
    let lesson = Lesson::find("ranks").unwrap();
    for days in [0.0, 1001.0, 2.5, f64::NAN, f64::INFINITY] {
        let fault = lesson.scene(1, &[0.0, 1.0, 9.0, days]).unwrap_err();
        assert_eq!(fault, "“days” must be a whole number from 1 to 1000.");
    }
    assert!(lesson.scene(1, &[0.0, 1.0]).is_err() && Lesson::find("rank").is_err());
}
