//! Drives the server as an editor does.

mod editor;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use editor::{Editor, URI, apply, range};

#[test]
fn a_session_has_its_order() {
    let mut editor = Editor::start();
    assert_eq!(editor.outline(), Err(ErrorCode::ServerNotInitialized as i32));
    let answer = editor.request("initialize", json!({ "capabilities": {} })).unwrap();
    let capabilities = json!({
        "textDocumentSync": 1, "codeActionProvider": true, "documentSymbolProvider": true,
    });
    assert_eq!(answer["capabilities"], capabilities);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.outline(), Err(ErrorCode::InvalidRequest as i32));
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::initialized().exit(), Some(1));
}

#[test]
fn diagnostics_follow_the_document() {
    let mut editor = Editor::initialized();
    let message = "unexpected `;`; expected an expression";
    let diagnostic = json!({ "range": range((0, 8), (0, 9)), "severity": 1, "message": message });
    assert_eq!(editor.open("let a = ;"), [diagnostic]);
    assert_eq!(editor.change("let a = 1;").len(), 0);
    assert_eq!(editor.change("let a = 1\nlet b = 2;\nprint(a, b;").len(), 2);
    let closed = editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(closed.len(), 0);
    assert_eq!(editor.outline(), Err(ErrorCode::InvalidParams as i32));
}

#[test]
fn positions_count_utf16_with_any_line_end() {
    let mut editor = Editor::initialized();
    for end in ["\n", "\r\n", "\r"] {
        let diagnostics = editor.open(&format!("// 😀{end}{end}f(\"é😀\", 𝑥😀);{end}"));
        assert_eq!(diagnostics[0]["range"], range((2, 11), (2, 13)), "{end:?}");
    }
}

#[test]
fn quick_fixes_mend_the_text() {
    let mut editor = Editor::initialized();
    for (text, title, mended) in [
        ("a = \"😀\" // é\r\nlet b = 1;", "insert `;`", "a = \"😀\"; // é\r\nlet b = 1;"),
        ("f();\r\nwhlie 𝑥 { }", "replace `whlie` with `while`", "f();\r\nwhile 𝑥 { }"),
        ("let,x = 1;", "remove `,`", "let x = 1;"),
        ("if a { } { }", "insert `else`", "if a { }else { }"),
        ("f(g(1", "insert `)`, insert `)`, insert `;`", "f(g(1));"),
    ] {
        let diagnostics = editor.open(text);
        let fixes = editor.fixes(&diagnostics[0]["range"]);
        assert_eq!(fixes.len(), 1, "{text:?}");
        assert_eq!((&fixes[0]["title"], &fixes[0]["kind"]), (&json!(title), &json!("quickfix")));
        assert_eq!(fixes[0]["diagnostics"], json!(diagnostics));
        assert_eq!(apply(text, &fixes[0]), mended);
        assert_eq!(editor.change(mended).len(), 0);
    }
}

#[test]
fn a_fix_is_offered_at_its_error_and_its_edit_and_invents_no_name() {
    let mut editor = Editor::initialized();
    editor.open("a = 1\n\nlet b = 2;");
    let count = |place| editor.fixes(&range(place, place)).len();
    assert_eq!([(0, 0), (0, 5), (1, 0), (2, 1), (99, 99)].map(count), [0, 1, 0, 1, 0]);
    let diagnostics = editor.change("fn (a) { return a; }");
    assert_eq!(editor.fixes(&diagnostics[0]["range"]).len(), 0);
}

#[test]
fn the_fixes_for_any_lost_or_stray_token_leave_no_error() {
    let program = "fn f ( a , 𝑥 ) { \r\n let c = ( a + \"😀\" ) * 2 ; \r\n \
        if c == a { return ; } else { c = f ( c , 1 ) ; } \r\n while c { } }";
    let tokens: Vec<&str> = program.split(' ').collect();
    let mut editor = Editor::initialized();
    assert_eq!(editor.open(program).len(), 0);
    let (mut broken, mut mended) = (0, 0);
    for place in 0..tokens.len() {
        for stray in ["", "(", "}", "=", "let", "§"] {
            let mut changed = tokens.clone();
            changed[place] = stray;
            let text = changed.join(" ");
            let errors = editor.change(&text).len();
            let fixes = editor.fixes(&range((0, 0), (99, 0)));
            broken += usize::from(errors > 0);
            if errors > 0 && fixes.len() == errors {
                let fixed = fixes.iter().rev().fold(text.clone(), |text, fix| apply(&text, fix));
                assert_eq!(editor.change(&fixed).len(), 0, "{text:?} became {fixed:?}");
                mended += 1;
            }
        }
    }
    assert!(mended * 2 > broken, "only {mended} of {broken} texts had fixes");
}

#[test]
fn a_broken_text_has_its_outline() {
    let mut editor = Editor::initialized();
    let text = "fn 𝑓(a, b) {\r\n  if a { } else { let c = 1 }\r\n}\r\nfn () { }";
    assert_eq!(editor.open(text).len(), 2);
    let variable = json!({
        "name": "c", "kind": 13,
        "range": range((1, 18), (1, 27)), "selectionRange": range((1, 22), (1, 23)),
    });
    let outline = json!([{
        "name": "𝑓", "kind": 12, "detail": "(a, b)", "children": [variable],
        "range": range((0, 0), (2, 1)), "selectionRange": range((0, 3), (0, 5)),
    }, {
        "name": "(no name)", "kind": 12, "detail": "()", "children": [],
        "range": range((3, 0), (3, 9)), "selectionRange": range((3, 2), (3, 2)),
    }]);
    assert_eq!(editor.outline(), Ok(outline));
}

#[test]
fn deep_nesting_is_a_diagnostic() {
    let mut editor = Editor::initialized();
    let diagnostics = editor.open(&format!("{}let a = 1;", "while a { let b = 1; ".repeat(50_000)));
    assert!(diagnostics[0]["message"].as_str().unwrap().contains("deep"), "{diagnostics:?}");
    assert_eq!(editor.outline().unwrap()[0]["name"], "b");
}

#[test]
fn malformed_messages_do_no_harm() {
    let mut editor = Editor::initialized();
    editor.open("let a = 1;");
    for body in ["", "{", "[]", "{}", r#"{"id": 7, "result": 1}"#, r#"{"method": "\ud83d"}"#] {
        editor.send(body);
    }
    let document = json!({ "uri": URI, "version": 2 });
    for changes in [json!(7), json!([]), json!([{ "range": range((0, 0), (0, 1)), "text": "" }])] {
        let params = json!({ "textDocument": document, "contentChanges": changes });
        editor.notify("textDocument/didChange", params);
    }
    editor.notify("textDocument/didOpen", Value::Null);
    editor.notify("$/unknown", Value::Null);
    assert_eq!(editor.request("unknown", Value::Null), Err(ErrorCode::MethodNotFound as i32));
    assert_eq!(editor.request("initialize", json!({})), Err(ErrorCode::InvalidRequest as i32));
    for method in ["textDocument/codeAction", "textDocument/documentSymbol"] {
        for params in [Value::Null, json!([1]), json!({ "textDocument": { "uri": "not a URI" } })] {
            assert_eq!(editor.request(method, params), Err(ErrorCode::InvalidParams as i32));
        }
    }
    assert_eq!(editor.outline().unwrap()[0]["name"], "a");
}
