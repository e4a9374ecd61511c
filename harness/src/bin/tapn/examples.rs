//! The examples that end each subcommand's `--help`.

macro_rules! examples {
    ($($name:ident: $($line:literal)+;)+) => {
        $(pub(crate) const $name: &str = concat!("Examples:", $("\n  ", $line),+);)+
    };
}

examples! {
    VERIFY:
        "tapn verify net.tapn                       # every active query saved in the model"
        "tapn verify net.tapn --select 2 --trace    # the second one, with a run to its witness"
        "tapn verify net.tapn --select 2 --timeline run.svg"
        "tapn verify net.tapn --query 'AG Buffer <= 3' --set timeout=5"
        "tapn verify net.tapn --query 'AF Done = 1' --fastest"
        "tapn verify net.tapn --select 2 --set timeout=1..20"
        "tapn verify net.xml query.q -k 10 --json"
        "tapn verify models/*.tapn --query 'AG not deadlock' --expect satisfied";
    BOUND:
        "tapn bound net.tapn                 # the least k, and the maximum of each place"
        "tapn bound net.tapn -k 20 --json    # does it stay within 20 tokens?";
    REPLAY:
        "tapn verify net.tapn --trace --json | tapn replay net.tapn -"
        "tapn replay net.tapn steps.json --query 'EF Done = 1' --set timeout=5";
    CHECK_PROOF:
        "tapn verify net.tapn --select 1 -k any --proof safe.proof"
        "tapn check-proof net.tapn safe.proof";
    CONVERT:
        "tapn convert net.tapn --to svg -o net.svg"
        "tapn convert net.tapn --to svg --component Sender -o sender.svg"
        "tapn convert net.xml --to tapn --query 'EF Done = 1' -k 8 -o net.tapn"
        "tapn convert net.tapn --to flat --set timeout=5";
    EDITOR:
        "tapn editor                      # check the stand-ins, and say what to set"
        "tapn editor ~/tapaal/tapaal      # start the editor with them";
    GENERATE:
        "tapn generate --seed 7 --cases 500 --out cases";
    DIFF:
        "tapn diff --seconds 60 --out findings"
        "tapn diff --cases 1000 --against verifytapn=./verifytapn";
    REPORT:
        "tapn report run --out report";
    BENCH:
        "tapn bench quick --out run"
        "tapn bench my-models --timeout 10 --against verifydtapn=./verifydtapn"
        "tapn bench suite.toml --against verifytapn=./verifytapn";
    COMPARE:
        "tapn compare before/results.csv after/results.csv";
    MERGE:
        "tapn merge shard-1 shard-2 --out run";
    REPRODUCE:
        "tapn reproduce --out results";
    COMPLETIONS:
        "tapn completions bash > ~/.local/share/bash-completion/completions/tapn"
        "tapn completions fish > ~/.config/fish/completions/tapn.fish"
        "tapn completions zsh > ~/.zfunc/_tapn";
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use crate::Cli;

    #[test]
    fn every_subcommand_has_examples_that_parse() {
        let mut cli = Cli::command();
        cli.build();
        for command in cli.get_subcommands().filter(|command| command.get_name() != "help") {
            let name = command.get_name();
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains(&format!("tapn {name} ")), "`{name}` has no example");
            for line in help.lines().filter(|line| line.starts_with("  tapn ")) {
                let words = shlex::split(line).unwrap();
                let before_redirection = words.split(|word| word == ">").next().unwrap();
                for call in before_redirection.split(|word| word == "|") {
                    if let Err(error) = Cli::try_parse_from(call) {
                        panic!("{line}\n{error}");
                    }
                }
            }
        }
    }
}
