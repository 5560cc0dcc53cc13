pub fn run(db: &mut endexec_runtime::Session) -> Result<String, endexec_runtime::Error> {
    let (ids, mut id, mut label, mut all) = ([1, 2], 0, String::new(), String::new());
    
    { ::endexec_runtime::statement!(db, RUN, [NEEDS_ROW], "", "", "INSERT INTO items (id, label) VALUES (:b0, 'a')", BIND input ids, FOR input 2_i64).result()?; }
    
    { ::endexec_runtime::statement!(db, OPEN, [NEEDS_ROW], "LAST", "", "SELECT id FROM items WHERE id > 1 FOR UPDATE").result()?; }
    while ::endexec_runtime::statement!(db, FETCH, [], "LAST", "", "", INTO output id).found()? {
        { ::endexec_runtime::statement!(db, RUN, [NEEDS_ROW], "", "", "UPDATE items SET label = 'x' || :b0 WHERE CURRENT OF :b1", BIND input id, BIND current_of "LAST").result()?; }
    }
    { ::endexec_runtime::statement!(db, PREPARE, [NEEDS_ROW], "", "QUERY", "", TEXT input "SELECT id || label FROM items ORDER BY id").result()?; }
    
    { ::endexec_runtime::statement!(db, OPEN, [NEEDS_ROW], "LABELS", "QUERY", "").result()?; }
    
    loop {
        { let endexec_outcome = ::endexec_runtime::statement!(db, FETCH, [], "LABELS", "", "", INTO output label); if endexec_outcome.found_nothing() { break; }; endexec_outcome.result()?; }
        all = all + &label + " ";
    }
    { ::endexec_runtime::statement!(db, COMMIT, [], "", "", "").result()?; }
    Ok(all)
}
