//! Whole studies, through the library and the command.

mod cache;
mod causality;
mod command;
mod doubts;
mod early_pools;
mod first_interface;
mod hard_cases;
mod leads;
mod models;
mod predictors;
mod real_data;
mod result_folder;
mod runs;
mod scenarios;
#[path = "../common/shared_files.rs"]
mod shared_files;
mod support;
mod training_sets;
mod variables;
mod verdict;
