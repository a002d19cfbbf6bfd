"""A typeset formula."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.charts import PNG_DPI, render
from gui.session.worker import Worker
from gui.theme import theme


class FormulaLabel(QWidget):
    """Drawn on the worker. It shrinks to fit its width, and shows the source of what cannot be typeset."""

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._latex = ""
        self._images: dict[str, QImage] = {}  # a null one stands for a failure
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    @property
    def image(self) -> QImage | None:
        return self._images.get(self._latex)

    def set_formula(self, latex: str) -> None:
        """In matplotlib's subset of LaTeX, without dollar signs; a newline starts a new line. Empty clears it."""
        self._latex = latex
        self.setAccessibleName(latex)
        channel = f"formula {id(self)} {latex}"  # one each, since a formula that comes late is still worth keeping
        if latex.strip() and self.image is None and not self._worker.is_running(channel):
            self._worker.submit(
                channel,
                [partial(render, latex, "png", self.font().pointSizeF() * 1.25)],
                on_result=lambda _, png: self._keep(latex, QImage.fromData(png)),
                on_error=lambda _: self._keep(latex, QImage()),
                owner=self,
            )
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        if self.image is None or self.image.isNull():
            return QSize(0, 2 * self.fontMetrics().height() if self._latex else 0)
        return self.image.size() * (self.logicalDpiX() / PNG_DPI)

    def heightForWidth(self, width: int) -> int:
        full = self.sizeHint()
        return round(full.height() * width / full.width()) if full.width() > width else full.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image is None:
            return
        with QPainter(self) as painter:
            if self.image.isNull():
                painter.drawText(self.rect(), Qt.TextFlag.TextWordWrap, self._latex)
            else:
                painter.drawImage(0, 0, self._inked(self.image))

    def _inked(self, image: QImage) -> QImage:
        ratio = self.devicePixelRatioF()
        size = self.sizeHint().boundedTo(self.size()) * ratio
        scaled = image.scaled(size, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
        if not scaled.isNull():
            with QPainter(scaled) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(scaled.rect(), theme().tone("text"))
        scaled.setDevicePixelRatio(ratio)
        return scaled

    def _keep(self, latex: str, image: QImage) -> None:
        self._images[latex] = image
        self.updateGeometry()
        self.update()
