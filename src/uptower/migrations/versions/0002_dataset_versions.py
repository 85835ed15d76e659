"""Datasets get versions, a name and labels, and a job says that it is compiling.

Tables are altered in place. Rebuilding one, as Alembic's batch mode does on SQLite, would delete
the rows that refer to it.
"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_UPLOAD_COLUMNS = ("file_name", "size_bytes", "sha256", "description")


def upgrade() -> None:
    op.add_column(
        "jobs", sa.Column("compiling", sa.Boolean, nullable=False, server_default=sa.false())
    )
    op.add_column(
        "job_datasets", sa.Column("version", sa.Integer, nullable=False, server_default="1")
    )
    _add_names_and_labels()
    _make_each_dataset_a_first_version()


def _add_names_and_labels() -> None:
    op.add_column("datasets", sa.Column("name", sa.Text))
    op.add_column("datasets", sa.Column("labels", sa.JSON))
    op.create_index("datasets_workspace_name_id_ix", "datasets", ["workspace", "name", "id"])
    op.create_table(
        "dataset_labels",
        _dataset_id(),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_index(
        "dataset_labels_key_value_dataset_id_ix", "dataset_labels", ["key", "value", "dataset_id"]
    )


def _make_each_dataset_a_first_version() -> None:
    op.add_column(
        "datasets", sa.Column("latest_version", sa.Integer, nullable=False, server_default="1")
    )
    op.create_table(
        "dataset_versions",
        _dataset_id(),
        sa.Column("version", sa.Integer, primary_key=True),
        sa.Column("workspace", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("file_name", sa.Text, nullable=False),
        sa.Column("size_bytes", sa.BigInteger, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
        sa.Column("idempotency_key", sa.Text),
        sa.Column("request_digest", sa.Text),
        sa.Column("reading", sa.JSON),
        sa.Column("description", sa.JSON, nullable=False),
        sa.UniqueConstraint("workspace", "idempotency_key"),
    )
    copied = ", ".join(("workspace", "created_at", *_UPLOAD_COLUMNS))
    op.execute(
        f"INSERT INTO dataset_versions (dataset_id, version, {copied}) "
        f"SELECT id, 1, {copied} FROM datasets"
    )
    for column in _UPLOAD_COLUMNS:
        op.drop_column("datasets", column)

    op.create_table(
        "dataset_parts",
        _dataset_id(),
        sa.Column("version", sa.Integer, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("original", sa.LargeBinary, nullable=False),
    )
    op.execute(
        "INSERT INTO dataset_parts (dataset_id, version, content, original) "
        "SELECT dataset_id, 1, content, original FROM dataset_files"
    )
    op.drop_table("dataset_files")


def _dataset_id() -> sa.Column[str]:
    dataset = sa.ForeignKey("datasets.id", ondelete="CASCADE")
    return sa.Column("dataset_id", sa.Text, dataset, primary_key=True)
