//! `lamgraph lsp`, as an editor speaks to it.

mod client;

use serde_json::{Value, json};

use client::Client;

const NUMBERS: &str = "data N : ★ = z : N | s : N ➔ N.\none : N = s z.\n";

fn range([line, start, end]: [u32; 3]) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn the_lifecycle_and_malformed_messages_get_the_protocols_errors() {
    let mut client = Client::start();
    let code = |response: Value| response["error"]["code"].as_i64();
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        Some(-32002)
    );
    assert_eq!(code(client.request("initialize", json!(5))), Some(-32602));
    assert_eq!(
        code(client.request("initialize", json!({"capabilities": {}}))),
        None
    );
    assert_eq!(code(client.request("initialize", json!({}))), Some(-32600));
    for (body, id, expected) in [
        ("{not json", Value::Null, -32700),
        ("[1, 2]", Value::Null, -32600),
        (
            r#"{"jsonrpc": "2.0", "id": "x", "method": 7}"#,
            json!("x"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": [], "method": "shutdown"}"#,
            Value::Null,
            -32600,
        ),
    ] {
        client.send(body);
        assert_eq!(
            code(client.next(|it| it.get("id") == Some(&id))),
            Some(expected),
            "{body}"
        );
    }
    client.write(b"Content-Length: many\r\n\r\n{}");
    assert_eq!(
        code(client.next(|it| it.get("error").is_some())),
        Some(-32700)
    );
    client.notify("$/unknown", json!({}));
    client.notify("textDocument/didChange", json!({"textDocument": 3}));
    client.open("a.ced", NUMBERS);
    assert_eq!(code(client.request("$/unknown", json!({}))), Some(-32601));
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        Some(-32602)
    );
    let nowhere = json!({"textDocument": {"uri": client.uri("a.ced")}, "position": {"line": -1}});
    assert_eq!(
        code(client.request("textDocument/hover", nowhere)),
        Some(-32602)
    );
    assert_eq!(
        code(client.request("workspace/executeCommand", json!({"command": "x"}))),
        Some(-32602)
    );
    assert_eq!(client.ask("hover", "closed.ced", [0, 0]), Value::Null);
    assert_eq!(client.ask("hover", "a.ced", [99, 99]), Value::Null);
    assert_eq!(
        client.ask("hover", "a.ced", [1, 0])["contents"]["value"],
        "one : N"
    );
    assert_eq!(client.result("shutdown", Value::Null), Value::Null);
    assert_eq!(code(client.request("shutdown", Value::Null)), Some(-32600));
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::initialized().exit(), Some(1));
}

#[test]
fn positions_count_utf16_units_in_text_with_windows_line_ends() {
    let mut client = Client::initialized();
    client.open(
        "a.ced",
        "\u{feff}data N : ★ = z : N.\r\n𝒌 = ★. T : 𝒌 = N. x : T = y.\r\n",
    );
    assert_eq!(
        client.diagnostics("a.ced", 1, 1)[0]["range"],
        range([1, 28, 29])
    );
    assert_eq!(
        client.ask("definition", "a.ced", [1, 13])["range"],
        range([1, 0, 2])
    );
    client.change(
        "a.ced",
        2,
        json!({"range": range([1, 28, 29]), "text": "z"}),
    );
    client.diagnostics("a.ced", 2, 0);
    assert_eq!(
        client.ask("definition", "a.ced", [1, 28])["range"],
        range([0, 14, 15])
    );
    let tokens = client.ask("semanticTokens/full", "a.ced", [0, 0]);
    let tokens: Vec<[u64; 5]> = (tokens["data"].as_array().unwrap().chunks(5))
        .map(|it| serde_json::from_value(it.into()).unwrap())
        .collect();
    assert_eq!(tokens[..2], [[0, 1, 4, 6, 0], [0, 5, 1, 3, 0]]);
    assert_eq!(tokens[8..10], [[1, 0, 2, 3, 0], [0, 3, 1, 7, 0]]);
}

#[test]
fn an_importer_follows_the_unsaved_text_of_its_import() {
    let mut client = Client::initialized();
    std::fs::write(client.folder.path().join("numbers.ced"), NUMBERS).unwrap();
    std::fs::write(
        client.folder.path().join("other.ced"),
        "import numbers as M.\n_ = M.one.",
    )
    .unwrap();
    client.open("a.ced", "import numbers.\ntwo : N = s one.");
    client.diagnostics("a.ced", 1, 0);
    let place = client.ask("definition", "a.ced", [1, 13]);
    assert_eq!(
        place,
        json!({"uri": client.uri("numbers.ced"), "range": range([1, 0, 3])})
    );
    let references = client.ask("references", "a.ced", [1, 13]);
    assert_eq!(references.as_array().unwrap().len(), 3);
    assert_eq!(
        references[2],
        json!({"uri": client.uri("other.ced"), "range": range([1, 4, 9])})
    );

    client.open("numbers.ced", NUMBERS);
    client.change(
        "numbers.ced",
        2,
        json!({"range": range([1, 0, 3]), "text": "uno"}),
    );
    assert_eq!(
        client.diagnostics("a.ced", 1, 1)[0]["range"],
        range([1, 12, 15])
    );
    let closed = json!({"textDocument": {"uri": client.uri("numbers.ced")}});
    client.notify("textDocument/didClose", closed);
    client.diagnostics("a.ced", 1, 0);
}

#[test]
fn a_proof_that_would_take_for_ever_blocks_nothing_and_an_edit_cancels_it() {
    let mut client = Client::initialized();
    let endless = "two : ∀ X: ★. (X ➔ X) ➔ X ➔ X = Λ X. λ f. λ x. f (f x).\n\
        _ : {two two two two two (λ b. λ x. λ y. b y x) (λ x. λ y. x) z z ≃ z} = β.\n";
    client.open("a.ced", &format!("{NUMBERS}{endless}wrong : N = N."));
    assert_eq!(
        client.ask("hover", "a.ced", [1, 0])["contents"]["value"],
        "one : N"
    );
    client.open("b.ced", NUMBERS);
    client.diagnostics("b.ced", 1, 0);
    client.change("a.ced", 2, json!({"text": NUMBERS}));
    client.diagnostics("a.ced", 2, 0);
}

#[test]
fn completions_actions_symbols_and_lenses_have_the_protocols_forms() {
    let mut client = Client::initialized();
    let heavy = "two : ∀ X: ★. (X ➔ X) ➔ X ➔ X = Λ X. λ f. λ x. f (f x).\n\
        heavy : {two two two two (λ x. x) z ≃ z} = β.\n";
    client.open(
        "a.ced",
        &format!("{NUMBERS}{heavy}f : N ➔ N = λ n. ●.\ng = on \\to"),
    );
    let symbol = &client.ask("completion", "a.ced", [5, 10])[0];
    assert_eq!(
        symbol["textEdit"],
        json!({"range": range([5, 7, 10]), "newText": "➔"})
    );
    let names = client.ask("completion", "a.ced", [5, 6]);
    let one = names
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["label"] == "one")
        .unwrap();
    assert_eq!(
        (&one["detail"], &one["textEdit"]["range"]),
        (&json!("N"), &range([5, 4, 6]))
    );

    let action = &client.ask("codeAction", "a.ced", [4, 17])[0];
    assert_eq!(action["title"], "Split on `n`");
    assert_eq!(
        action["edit"]["changes"][client.uri("a.ced")][0]["range"],
        range([4, 17, 18])
    );
    assert_eq!(
        client.ask("documentSymbol", "a.ced", [0, 0])[2]["name"],
        "s"
    );
    let lenses = client.ask("codeLens", "a.ced", [0, 0]);
    assert_eq!(
        (lenses.as_array().unwrap().len(), &lenses[0]["range"]),
        (1, &range([3, 0, 5]))
    );
    assert!(
        lenses[0]["command"]["title"]
            .as_str()
            .unwrap()
            .ends_with(" steps: two")
    );
}

#[test]
fn every_language_has_diagnostics_definitions_and_completion() {
    let mut client = Client::initialized();
    for (name, text, wrong) in [
        ("a.lam", "is-id? = \\x. x\nb = is-id?\n", "c = (b"),
        (
            "a.self",
            "is_id' : ∀X:*. X → X := λx. x;\nb := is_id';\n",
            "c := (b;",
        ),
        ("a.tvec", "is_id' := λx:nat. x;\nb := is_id';\n", "c := (b;"),
        (
            "a.trellys",
            "is_id' := λx:*. x;\nb := is_id';\n",
            "c := (b;",
        ),
    ] {
        client.open(name, &format!("{text}{wrong}"));
        assert_eq!(
            client.diagnostics(name, 1, 1)[0]["range"]["start"]["line"],
            2
        );
        assert_eq!(
            client.ask("definition", name, [1, 6])["range"],
            range([0, 0, 6])
        );
        let start = if name == "a.lam" { 4 } else { 5 };
        let names = client.ask("completion", name, [1, start + 4]);
        let edits = names.as_array().unwrap().iter().map(|it| &it["textEdit"]);
        let edit = json!({"range": range([1, start, start + 4]), "newText": text[..6]});
        assert!(edits.into_iter().any(|it| *it == edit), "{name}: {names}");
    }
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_errors_types_and_edits() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("numbers.ced"), NUMBERS).unwrap();
    let script = concat!(
        "luafile ",
        env!("CARGO_MANIFEST_DIR"),
        "/tests/lsp/neovim.lua"
    );
    let output = std::process::Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-c", script, "-c", "cquit"])
        .env("LAMGRAPH", env!("CARGO_BIN_EXE_lamgraph"))
        .env(
            "MANUAL",
            concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/editors.md"),
        )
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
