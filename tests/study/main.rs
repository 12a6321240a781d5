//! Whole studies, through the library and the command.

mod arrays;
mod cache;
mod causality;
mod command;
mod doubts;
mod early_pools;
mod first_interface;
mod given;
mod given_real;
mod hard_cases;
mod kept_models;
mod leads;
mod model_files;
mod models;
mod own_distributions;
#[cfg(unix)]
mod predicting;
mod predictors;
mod real_data;
mod result_folder;
mod runs;
mod scenarios;
mod second_interface;
#[path = "../common/shared_files.rs"]
mod shared_files;
mod sites;
mod support;
mod training_sets;
mod variables;
mod verdict;
