//! What `bench` reports. How fast anything is stays out of the tests.

use crate::support::*;

#[test]
fn every_method_and_device_is_reported_and_software_is_labelled() {
    let folder = Folder::new();
    let flags = format!("bench --sizes 300,40 --family bezier {}", if gpu_is_skipped() { "--device cpu" } else { "" });
    let json: serde_json::Value =
        serde_json::from_str(&folder.run(&format!("{flags} --json --plot plot.svg")).exits(0).stdout).unwrap();
    let results = json["results"].as_array().unwrap();
    let table = folder.run(&flags).exits(0).stdout;
    for method in ICOSAHEDRAL {
        let on_adapter = |result: &serde_json::Value| result["method"] == method && result["device"]["kind"] != "cpu";
        assert_eq!(results.iter().any(on_adapter), !gpu_is_skipped());
    }
    assert!(results.iter().any(|result| result["method"] == "aberth" && result["threads"] == 1));
    for offload in ["kernel", "all"] {
        assert_eq!(results.iter().any(|result| result["offload"] == offload), !gpu_is_skipped());
    }
    for result in results {
        assert!(result["host_nanoseconds_per_row"].as_f64().unwrap() > 0.0);
        assert_eq!((&result["sizes"][0]["rows"], &result["sizes"][1]["rows"]), (&40.into(), &300.into()));
        assert_eq!(result["stage_nanoseconds_per_row"].as_object().unwrap().len(), 7);
        let name = result["device"]["name"].as_str().unwrap();
        for text in [&table, &String::from_utf8(folder.read("plot.svg")).unwrap()] {
            let labelled: Vec<_> =
                text.lines().filter(|line| line.contains(name)).map(|line| line.contains("software adapter")).collect();
            assert!(
                !labelled.is_empty() && labelled.iter().all(|&label| label == (result["device"]["kind"] == "software"))
            );
        }
    }
    folder.run("bench --sizes 0").refuses("--sizes");
}
