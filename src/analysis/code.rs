//! The code of an edge, as an equation shows it.

use crate::cfg::{Action, Cfg, Next, PointId};

pub fn edge(cfg: &Cfg, from: PointId, index: usize) -> String {
    match &cfg.points[from].next {
        Next::Run(all, _) => actions(cfg, all),
        Next::Branch(condition, _) if index == 0 => condition.show(&cfg.variables),
        Next::Branch(condition, _) => condition.clone().negated().show(&cfg.variables),
        Next::Return | Next::Stop => String::new(),
    }
}

pub fn actions(cfg: &Cfg, all: &[Action]) -> String {
    let shown = all.iter().filter(|one| !matches!(one, Action::Skip)).map(|one| one.show(&cfg.variables));
    shown.collect::<Vec<_>>().join("; ")
}
