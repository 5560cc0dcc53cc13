//! UTL_FILE, in a folder that the configuration names.

use crate::sandbox::Sandbox;

fn with_folder() -> Sandbox {
    let sandbox = Sandbox::on(":memory:");
    sandbox.write("endexec.toml", "[directories]\nexports = \"out\"\n");
    sandbox.write("out/old.txt", "kept\n");
    sandbox
}

#[test]
fn lines_are_written_appended_renamed_and_read() {
    let sandbox = with_folder();
    let script = r"DECLARE
          file UTL_FILE.FILE_TYPE := UTL_FILE.FOPEN('EXPORTS', 'a.txt', 'w');
          line VARCHAR2(20);
        BEGIN
          UTL_FILE.PUTF(file, '%s;%s\n', 'Ada', 1.5);
          UTL_FILE.FCLOSE(file);
          file := UTL_FILE.FOPEN('EXPORTS', 'a.txt', 'a');
          UTL_FILE.PUT(file, 'end');
          UTL_FILE.FCLOSE(file);
          UTL_FILE.FRENAME('EXPORTS', 'a.txt', 'EXPORTS', 'b.txt');
          file := UTL_FILE.FOPEN('EXPORTS', 'b.txt', 'r');
          LOOP
            UTL_FILE.GET_LINE(file, line);
            DBMS_OUTPUT.PUT_LINE('[' || line || ']');
          END LOOP;
        EXCEPTION WHEN NO_DATA_FOUND THEN
          UTL_FILE.FREMOVE('EXPORTS', 'old.txt');
        END;";
    assert_eq!(sandbox.sql(&format!("{script}\n/\n")), "[Ada;1.5]\n[end]\n");
    assert_eq!(std::fs::read_to_string(sandbox.path("out/b.txt")).unwrap(), "Ada;1.5\nend\n");
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 1);
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let sandbox = with_folder();
    sandbox.write("beside.txt", "kept\n");
    std::os::unix::fs::symlink("../beside.txt", sandbox.path("out/link.txt")).unwrap();
    for (directory, name, number) in [
        ("EXPORTS", "../beside.txt", "ORA-29288"),
        ("EXPORTS", "link.txt", "ORA-29289"),
        (".", "beside.txt", "ORA-29280"),
    ] {
        let script = format!("EXEC UTL_FILE.PUT(UTL_FILE.FOPEN('{directory}', '{name}', 'w'), 'changed')");
        let ran = sandbox.feed(&["sql"], &script);
        assert!(ran.status == 1 && ran.err.contains(number), "{ran:?}");
    }
    assert_eq!(std::fs::read_to_string(sandbox.path("beside.txt")).unwrap(), "kept\n");
}
