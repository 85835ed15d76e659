import json

from tests.core.wombat.projects import CONFIG, project, write, zipped


def upload(client, archive, key=None, **fields):
    headers = {"Idempotency-Key": key} if key else {}
    files = {"file": ("project.zip", archive)}
    return client.post("/v1/farms/wombat", files=files, data=fields, headers=headers)


def test_a_zipped_project_and_its_folder_give_the_same_simulation(embedded, tmp_path):
    client = embedded.client_of_new_workspace()
    reply = upload(client, zipped(project()), "once", price_per_mwh=50)
    assert reply.status_code == 201, reply.text
    assert client.get(reply.headers["Location"]).json()["name"] == "Two strings"
    assert upload(client, zipped(project()), "once", price_per_mwh=50).json() == reply.json()
    assert upload(client, zipped(project()), "once", price_per_mwh=60).status_code == 409
    assert len(client.get("/v1/farms").json()["items"]) == 1

    config, folder = str(write(project(), tmp_path)), str(tmp_path / "out")
    done = embedded.command("import", "wombat", config, "--to", folder, "--price-per-mwh", "50")
    assert all(warning in done.stderr for warning in reply.json()["warnings"])
    local = embedded.command("run", "farm-simulation", f"{folder}/request.json")
    assert json.loads(local.stdout) == client.result("farm-simulation", reply.json()["request"])
    assert "--force" in embedded.command("import", "wombat", config, "--to", folder).output


def test_a_choice_of_configurations_is_asked_for(embedded_client):
    files = project()
    archive = zipped(files | {"project/config/other.yaml": files[CONFIG]}, folder="")
    (error,) = upload(embedded_client, archive).json()["errors"]
    assert (error["pointer"], "other.yaml" in error["detail"]) == ("/config", True)
    assert upload(embedded_client, archive, config="other.yaml").status_code == 201
    assert upload(embedded_client, b"name: no archive").status_code == 422


def test_a_link_out_of_the_project_is_not_followed(embedded, tmp_path):
    config = str(write(project({"weather/site.csv": None}), tmp_path / "project"))
    (tmp_path / "elsewhere.csv").write_bytes(project()["weather/site.csv"])
    (tmp_path / "project/weather").mkdir()
    (tmp_path / "project/weather/site.csv").symlink_to(tmp_path / "elsewhere.csv")
    done = embedded.command("import", "wombat", config, "--to", str(tmp_path / "out"))
    assert (done.exit_code, "outside the project" in done.output) == (1, True)
